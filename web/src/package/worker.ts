// The worker in a browser. It is one file that imports nothing and is told where the modules are, so
// a bundler may rename and move them all.

import { expose } from 'comlink';

import type { ModuleUrls } from '../engine/modules';
import { loadCore, services } from '../engine/services';
import { endpointOf } from './endpoint';
import { Triage } from './Triage';

export interface Start {
  job: 'analyzer' | 'triage';
  urls: ModuleUrls;
  port: MessagePort;
}

addEventListener('message', ({ data: { job, urls, port } }: MessageEvent<Start>) => {
  expose(job === 'triage' ? new Triage(() => loadCore(urls)) : services(urls), endpointOf(port));
});
postMessage('ready');
