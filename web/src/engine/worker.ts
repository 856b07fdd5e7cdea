import createCore from '@wasm/fieldlens.js';
import wasmUrl from '@wasm/fieldlens.wasm?url';
import { expose, proxy } from 'comlink';

import { CaptureSession } from './CaptureSession';
import { EngineUnavailable } from './failure';
import type { AnalysisOptions } from './options';
import { Reference } from './Reference';

const loadCore = () =>
  createCore({ locateFile: () => wasmUrl }).catch(() => {
    throw new EngineUnavailable('its WebAssembly module did not load');
  });

const services = {
  session: async (options: AnalysisOptions) =>
    proxy(await CaptureSession.open(await loadCore(), options)),
  reference: async () => proxy(new Reference(await loadCore())),
};

export type Services = typeof services;

expose(services);
