// The second module, which has the reference models.

import { expect, test } from 'vitest';

import createModels from '../../build/wasm/fieldlens-models.js';
import { Bench } from '../../web/src/engine/Bench';
import { replayModel } from '../../web/src/engine/modelReplay';
import { HEALTHY_START } from '../web/captures';
import { binary, blobOf, native, open } from './core';

const core = await createModels(binary('fieldlens-models.wasm'));
const models = JSON.parse(native('models', '--json').stdout) as ReturnType<Bench['models']>;
const pairs = models.flatMap(({ model, buses }) => buses.map(({ bus }) => ({ model, bus })));

test('the replay is the native one, and its speed follows the drive', async () => {
  const { report, speeds } = await replayModel(core, blobOf(HEALTHY_START), {});
  const expected = JSON.parse(native('replay', '--json', HEALTHY_START).stdout);
  delete expected.capture.file;
  expect(report).toEqual(expected);
  expect(speeds['canopen/3']?.value.at(-1)).toBeCloseTo(750, -1);
});

test('there are models', () => expect(pairs).not.toHaveLength(0));

test.each(pairs)('on the bench, $model on $bus starts and trips', async (setup) => {
  const bench = await Bench.open(core, setup, {});
  const pieces = [bench.runUntil(0.5).bytes];
  expect([bench.take('speed', 50), bench.take('start')]).toEqual(['', '']);
  const running = bench.runUntil(2);
  expect(running.machine.speed).toBeGreaterThan(0);
  bench.take('trip');
  pieces.push(running.bytes, bench.runUntil(2.5).bytes);
  bench.close();

  const session = await open({ devices: [`*=${setup.model}`] });
  const { devices } = await session.analyze(new Blob(pieces));
  const states = devices.flatMap(({ drive }) => drive?.states ?? []).map(({ state }) => state);
  expect(states).toContain('operation_enabled');
  expect(states.at(-1)).toMatch(/^fault/);
});
