// The WebAssembly module in Node, driven by the page's own reader, against the native program.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, onTestFinished, test } from 'vitest';

import createCore from '../../build/wasm/fieldlens.js';
import { CaptureSession } from '../../web/src/engine/CaptureSession';
import { UnreadableCapture } from '../../web/src/engine/failure';
import {
  corpus,
  corpusNames,
  hasCorpus,
  HEALTHY_START,
  sample,
  sampleNames,
  TOP,
} from '../web/captures';

const core = await createCore({ wasmBinary: readFileSync(join(TOP, 'build/wasm/fieldlens.wasm')) });

function open(bytes: Uint8Array | string, sliceBytes?: number): CaptureSession {
  const session = new CaptureSession(core, new Blob([bytes]), sliceBytes);
  onTestFinished(() => session.close());
  return session;
}

const UNREADABLE_INPUT = 2;

async function expectSameAsNative(path: string) {
  const native = spawnSync(join(TOP, 'build/native/fieldlens'), ['analyze', '--json', path], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const bytes = readFileSync(path);
  if (native.status === UNREADABLE_INPUT) {
    await expect(open(bytes).analyze()).rejects.toThrow(UnreadableCapture);
    return;
  }
  expect(native.status, native.stderr).toBe(0);

  // The smallest cuts every record of a small file, and is raised for a large one to save time.
  const smallest = 1 + 2 * Math.floor(bytes.length / 4000);
  for (const sliceBytes of [undefined, 4099, smallest]) {
    const report = await open(bytes, sliceBytes).analyze();
    expect(report, `in slices of ${sliceBytes}`).toEqual(JSON.parse(native.stdout));
  }
}

describe('gives the native report, or refuses as it does, however the file is cut', () => {
  test.each(sampleNames())('%s', (name) => expectSameAsNative(sample(name)));

  describe.runIf(hasCorpus)('on the corpus', () => {
    test('which has files', () => expect(corpusNames()).not.toHaveLength(0));
    test.each(corpusNames())('%s', (name) => expectSameAsNative(corpus(name)));
  });
});

test.each([
  ['an empty file', ''],
  ['a letter', 'Dear support,\nthe conveyor stopped again.\n'],
])('refuses %s', async (_, text) => {
  await expect(open(text).analyze()).rejects.toThrow(UnreadableCapture);
});

describe('after the report', () => {
  async function analyzed(sliceBytes?: number) {
    const session = open(readFileSync(HEALTHY_START), sliceBytes);
    return { session, report: await session.analyze() };
  }

  test('any frame can be decoded again', async () => {
    const { session } = await analyzed();
    const frame = await session.decode(3);
    expect(frame).toMatchObject({ frame: 3, device: 'canopen/3', malformed: null });
    expect(frame?.bytes).toContain('4300100092010100');
    expect(frame?.fields).not.toHaveLength(0);
  });

  test('a page of rows ends with the capture', async () => {
    const { session, report } = await analyzed();
    const last = report.capture.frames;
    const rows = await session.rows(last - 1, 200);
    expect(rows.map(({ frame }) => frame)).toEqual([last - 1, last]);
  });

  test('the frame at a time is the last one up to it', async () => {
    const { session, report } = await analyzed();
    expect(await session.frameAt(-1)).toBe(1);
    expect(await session.frameAt(0.012)).toBe(3);
    expect(await session.frameAt(1e9)).toBe(report.capture.frames);
  });

  test('signals follow the ramp, however the file is cut', async () => {
    const [whole, cut] = await Promise.all(
      [undefined, 61].map(async (sliceBytes) => {
        const { session } = await analyzed(sliceBytes);
        await session.trace();
        return session.signals('canopen/3');
      }),
    );
    expect(cut).toEqual(whole);
    const speed = whole?.find(({ role }) => role === 'speed_actual');
    expect(speed?.unit).toBe('rpm');
    expect(Math.max(...(speed?.value ?? []))).toBe(1200);
    expect(speed?.value.at(-1)).toBe(750);
  });
});
