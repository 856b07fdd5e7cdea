import { expose } from 'comlink';

import { MODULE_URLS } from './modules';
import { services } from './services';

export type Services = ReturnType<typeof services>;

expose(services(MODULE_URLS));
