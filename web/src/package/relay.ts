// The script of relay.html, a hidden frame that starts the worker for a page of another origin.
// It knows nothing but what that page gives it, and the worker answers only on that page's port.

import { MODULE_URLS } from '../engine/modules';
import { direct } from './launch';
import type { Start } from './worker';
import workerUrl from './worker?worker&url';

void direct(workerUrl, new AbortController().signal).then((send) => {
  addEventListener('message', ({ source, data }: MessageEvent<Start>) => {
    if (source === parent) {
      // Whoever frames this page, it runs no module but its own.
      const start: Start = { ...data, urls: MODULE_URLS };
      send(start);
    }
  });
  parent.postMessage('fieldlens relay', '*');
});
