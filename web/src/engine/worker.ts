import createCore from '@wasm/fieldlens.js';
import wasmUrl from '@wasm/fieldlens.wasm?url';
import { expose, proxy } from 'comlink';

import { CaptureSession } from './CaptureSession';
import { EngineUnavailable } from './failure';

async function openSession(file: Blob) {
  const core = await createCore({ locateFile: () => wasmUrl }).catch(() => {
    throw new EngineUnavailable('its WebAssembly module did not load');
  });
  return proxy(new CaptureSession(core, file));
}

export type OpenSession = typeof openSession;

expose(openSession);
