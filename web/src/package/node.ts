/// <reference types="node" />

import { MessageChannel, Worker } from 'node:worker_threads';

import { type Endpoint, wrap } from 'comlink';

import { analyzeWith, type StartTriage } from './analysis';
import type { Triage } from './Triage';
import type { AnalyzeOptions, CaptureInput, Report } from './types';

export * from './types';

const inThread: StartTriage = (ended, fail) => {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL(/* @vite-ignore */ './thread.js', import.meta.url), {
    workerData: port2,
    transferList: [port2],
    // The caller's flags, such as --input-type, are not meant for this script.
    execArgv: [],
  });
  worker.on('error', fail);
  ended.addEventListener('abort', () => {
    port1.close();
    void worker.terminate();
  });
  return wrap<Triage>(port1 as unknown as Endpoint);
};

/** As in browser.ts, whose declaration stands for both. */
export function analyze(capture: CaptureInput, options: AnalyzeOptions = {}): Promise<Report> {
  return analyzeWith(inThread, capture, options);
}
