import core from '@wasm/fieldlens.wasm?url';
import models from '@wasm/fieldlens-models.wasm?url';

/** Where the WebAssembly modules are. */
export const MODULE_URLS = { core, models };

export type ModuleUrls = typeof MODULE_URLS;
