import type { Endpoint } from 'comlink';

export interface WorkerLike extends Endpoint {
  terminate(): void;
}

/** The one place that knows where the worker's script is. The npm package has its own. */
export function startWorker(): WorkerLike {
  return new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
}
