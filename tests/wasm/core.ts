// The WebAssembly modules in Node, driven by the page's own engine, and the native program.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { onTestFinished } from 'vitest';

import createCore from '../../build/wasm/fieldlens.js';
import { CaptureSession } from '../../web/src/engine/CaptureSession';
import type { AnalysisOptions } from '../../web/src/engine/options';
import { TOP } from '../web/captures';

export const binary = (name: string) => ({
  wasmBinary: readFileSync(join(TOP, 'build/wasm', name)),
});

export const core = await createCore(binary('fieldlens.wasm'));

export const blobOf = (path: string) => new Blob([readFileSync(path)]);

export async function open(options?: AnalysisOptions, sliceBytes?: number) {
  const session = await CaptureSession.open(core, options, sliceBytes);
  onTestFinished(() => session.close());
  return session;
}

export async function analyzed(file: Blob, sliceBytes?: number) {
  const session = await open({}, sliceBytes);
  return { session, report: await session.analyze(file) };
}

export function native(...parameters: string[]) {
  const program = join(TOP, 'build/native/fieldlens');
  return spawnSync(program, parameters, { encoding: 'utf8', maxBuffer: Infinity });
}

/** A candump log of SYNC messages, one a millisecond, with a heartbeat for each third. */
export function syncLog(frames: number): Blob {
  const line = (index: number) =>
    `(${(1 + index / 1000).toFixed(6)}) can0 ${index % 3 === 2 ? '701#05' : '080#'}\n`;
  return new Blob([Array.from({ length: frames }, (_, index) => line(index)).join('')]);
}
