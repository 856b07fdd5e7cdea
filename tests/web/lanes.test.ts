import { expect, test } from 'vitest';

import type { Signal } from '../../web/src/engine/signal';
import { defaultSignals, signalLanes } from '../../web/src/timeline/lanes';
import { rangeOf, stepsWithin } from '../../web/src/timeline/steps';

function signal(overrides: Partial<Signal>): Signal {
  return {
    name: overrides.role ?? 'other',
    unit: null,
    origin: 'wire',
    role: null,
    direction: 'input',
    reduced: false,
    time_s: [1, 3, 5],
    frame: [10, 30, 50],
    value: [6, 15, 7],
    ...overrides,
  };
}

const control = signal({ role: 'control_word' });
const reference = signal({ role: 'speed_reference', unit: 'rpm' });
const actual = signal({ role: 'speed_actual', unit: 'rpm' });

test('signals with a role come first, and constants without one stay hidden', () => {
  const current = signal({ name: 'current' });
  const constant = signal({ time_s: [1], frame: [10], value: [0] });
  expect(defaultSignals([constant, current, actual, control])).toEqual([control, actual, current]);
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

test('a plot holds the value across a span with no change, and shows none before the first', () => {
  expect(stepsWithin(actual, { start: 3.5, end: 4 })).toEqual([
    [3.5, 4],
    [15, 15],
  ]);
  expect(stepsWithin(actual, { start: 0, end: 0.5 })).toEqual([[], []]);
});

test.each([
  [[6, 15, 7], { min: 6, max: 15 }],
  [[-4, -4], { min: -4, max: 0 }],
  [[0], { min: 0, max: 1 }],
  [[], { min: 0, max: 1 }],
])('the values %j are plotted over %j', (values, range) => {
  expect(rangeOf([[values, values]])).toEqual(range);
});
