// Takes the place of engine/startWorker.ts in the package, which may be served from anywhere.

import { MODULE_URLS } from '../engine/modules';
import type { WorkerLike } from '../engine/startWorker';
import { endpointOf } from './endpoint';
import { launch } from './launch';
import type { Start } from './worker';
import workerUrl from './worker?worker&url';

/** Usable at once: the port holds messages until the worker has its other end. */
export function startWorker(job: Start['job'] = 'analyzer'): WorkerLike {
  const { port1, port2 } = new MessageChannel();
  const end = new AbortController();
  const start: Start = { job, urls: MODULE_URLS, port: port2 };
  launch(new URL(workerUrl, location.href), end.signal).then(
    (send) => send(start),
    () => port1.dispatchEvent(new Event('error')),
  );
  return {
    ...endpointOf(port1),
    terminate() {
      end.abort();
      port1.close();
    },
  };
}
