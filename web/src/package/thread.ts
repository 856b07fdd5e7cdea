// The worker in Node.

import { readFile } from 'node:fs/promises';
import { workerData } from 'node:worker_threads';

import createCore from '@wasm/fieldlens.js';
import wasmUrl from '@wasm/fieldlens.wasm?url';
import { type Endpoint, expose } from 'comlink';

import { Triage } from './Triage';

const loadCore = async () => createCore({ wasmBinary: await readFile(new URL(wasmUrl)) });

expose(new Triage(loadCore), workerData as Endpoint);
