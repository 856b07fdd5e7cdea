import createCore from '@wasm/fieldlens.js';
import coreUrl from '@wasm/fieldlens.wasm?url';
import createModels from '@wasm/fieldlens-models.js';
import modelsUrl from '@wasm/fieldlens-models.wasm?url';
import { expose, proxy } from 'comlink';

import { Bench, type BenchSetup } from './Bench';
import { CaptureSession } from './CaptureSession';
import { EngineUnavailable } from './failure';
import { replayModel } from './modelReplay';
import type { AnalysisOptions } from './options';
import { Reference } from './Reference';

function unavailable(): never {
  throw new EngineUnavailable('its WebAssembly module did not load');
}

const loadCore = () => createCore({ locateFile: () => coreUrl }).catch(unavailable);
const loadModels = () => createModels({ locateFile: () => modelsUrl }).catch(unavailable);

const services = {
  session: async (options: AnalysisOptions) =>
    proxy(await CaptureSession.open(await loadCore(), options)),
  reference: async () => proxy(new Reference(await loadCore())),
  bench: async (setup: BenchSetup, options: AnalysisOptions) =>
    proxy(await Bench.open(await loadModels(), setup, options)),
  replay: async (file: Blob, options: AnalysisOptions) =>
    replayModel(await loadModels(), file, options),
};

export type Services = typeof services;

expose(services);
