import createCore from '@wasm/fieldlens.js';
import createModels from '@wasm/fieldlens-models.js';
import { proxy } from 'comlink';

import { Bench, type BenchSetup } from './Bench';
import { CaptureSession } from './CaptureSession';
import { EngineUnavailable } from './failure';
import { replayModel } from './modelReplay';
import type { ModuleUrls } from './modules';
import type { AnalysisOptions } from './options';
import { Reference } from './Reference';

function unavailable(): never {
  throw new EngineUnavailable('its WebAssembly module did not load');
}

export const loadCore = ({ core }: ModuleUrls) =>
  createCore({ locateFile: () => core }).catch(unavailable);
const loadModels = ({ models }: ModuleUrls) =>
  createModels({ locateFile: () => models }).catch(unavailable);

/** What a worker offers. */
export const services = (urls: ModuleUrls) => ({
  session: async (options: AnalysisOptions) =>
    proxy(await CaptureSession.open(await loadCore(urls), options)),
  reference: async () => proxy(new Reference(await loadCore(urls))),
  bench: async (setup: BenchSetup, options: AnalysisOptions) =>
    proxy(await Bench.open(await loadModels(urls), setup, options)),
  replay: async (file: Blob, options: AnalysisOptions) =>
    replayModel(await loadModels(urls), file, options),
});
