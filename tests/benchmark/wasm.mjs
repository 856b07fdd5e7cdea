// Loads a capture in one WebAssembly engine and filters it once. Prints the processor times as JSON.
// Usage: node wasm.mjs fieldlens|wiregasm CAPTURE FILTER

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const TOP = fileURLToPath(new URL('../..', import.meta.url));
const [engine, path, filter] = process.argv.slice(2);
const capture = readFileSync(path);

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}

function inSlices(feed) {
  const size = 1 << 20;
  for (let offset = 0; offset < capture.length; offset += size) {
    feed(capture.subarray(offset, offset + size));
  }
}

async function fieldlens() {
  const { default: createCore } = await import(join(TOP, 'build/wasm/fieldlens.js'));
  const core = await createCore({
    wasmBinary: readFileSync(join(TOP, 'build/wasm/fieldlens.wasm')),
  });
  const session = new core.Session();
  return {
    load() {
      session.open({ descriptions: [], devices: [], buses: [], modbusPorts: [], settings: {} });
      inSlices((bytes) => session.feed(bytes));
      session.finish();
      session.report();
    },
    filter() {
      const search = new core.Search(session, filter, false);
      search.begin(session);
      inSlices((bytes) => search.feed(bytes));
      search.end(true);
      return search.count();
    },
  };
}

async function wiregasm() {
  const require = createRequire(join(TOP, '.cache/wiregasm/'));
  const script = require.resolve('@goodtools/wiregasm/dist/wiregasm');
  const folder = dirname(script);
  const module = await require(script)({
    wasmBinary: readFileSync(join(folder, 'wiregasm.wasm')),
    locateFile: (name) => join(folder, name),
  });
  module.init();
  module.FS.writeFile('/uploads/capture.pcapng', capture);
  const session = new module.DissectSession('/uploads/capture.pcapng');
  return { load: () => session.load(), filter: () => session.getFrames(filter, 0, 1).matched };
}

const opened = await { fieldlens, wiregasm }[engine]();
const [load] = timed(opened.load);
const [filterTime, matches] = timed(opened.filter);
process.stdout.write(`${JSON.stringify({ load, filter: filterTime, matches })}\n`);
