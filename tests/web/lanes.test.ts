import { expect, test } from 'vitest';

import type { Signal } from '../../web/src/engine/signal';
import { bitOf, defaultSignals, signalLanes } from '../../web/src/timeline/lanes';
import { pathOf, rangeOf, stepsWithin } from '../../web/src/timeline/steps';

function signal(overrides: Partial<Signal>): Signal {
  return {
    name: overrides.role ?? 'other',
    unit: null,
    origin: 'wire',
    role: null,
    direction: 'input',
    reduced: false,
    time_s: Float64Array.of(1, 3, 5),
    frame: Float64Array.of(10, 30, 50),
    value: Float64Array.of(6, 15, 7),
    ...overrides,
  };
}

const control = signal({ role: 'control_word' });
const reference = signal({ role: 'speed_reference', unit: 'rpm' });
const actual = signal({ role: 'speed_actual', unit: 'rpm' });

test('signals with a role come first, and constants without one stay hidden', () => {
  const current = signal({ name: 'current' });
  const constant = signal({ value: Float64Array.of(0) });
  expect(defaultSignals([constant, current, actual, control])).toEqual([actual, control, current]);
});

test('a control word is a band of hex codes', () => {
  const [lane] = signalLanes([control]);
  expect(lane?.kind === 'band' && lane.band.label(1)).toBe('0x000F');
});

test('reference and actual speed share a plot only in the same unit', () => {
  expect(signalLanes([reference, actual])).toEqual([
    { kind: 'plot', signals: [actual, reference] },
  ]);
  expect(signalLanes([reference, { ...actual, unit: '%' }])).toHaveLength(2);
  expect(signalLanes([{ ...actual, unit: null }])).toHaveLength(1);
});

test('a bit of a word changes only when that bit does', () => {
  const { frame, value } = bitOf(control, 0);
  expect([[...frame], [...value]]).toEqual([
    [10, 30],
    [0, 1],
  ]);
});

test('a plot holds the value across a span with no change, and shows none before the first', () => {
  const held = stepsWithin(actual, { start: 3.5, end: 4, width: 100 });
  expect(pathOf(held, 100, (value) => value)).toBe('M0 15.0H100');
  expect(stepsWithin(actual, { start: 0, end: 0.5, width: 100 })).toEqual([]);
});

test('a glitch of one cycle among a million shows, with one step a pixel', () => {
  const time_s = Float64Array.from({ length: 1e6 }, (_, index) => index / 1000);
  const value = time_s.map((_, index) => (index === 654_321 ? -80 : 50 + (index % 2)));
  const steps = stepsWithin({ time_s, value }, { start: 0, end: 1000, width: 500 });
  expect(steps.length).toBeLessThan(510);
  expect(steps.filter(({ min }) => min === -80)).toMatchObject([{ x: 327, max: 51 }]);
});

test.each([
  [[6, 15, 7], { min: 6, max: 15 }],
  [[-4, -4], { min: -4, max: 0 }],
  [[0], { min: 0, max: 1 }],
  [[], { min: 0, max: 1 }],
])('the values %j are plotted over %j', (values, range) => {
  expect(rangeOf([], values)).toEqual(range);
});
