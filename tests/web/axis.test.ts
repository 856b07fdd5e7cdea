import { expect, test } from 'vitest';

import type { Capture } from '../../web/src/engine/report';
import { axisOf, pan, ticks, zoom } from '../../web/src/timeline/axis';

const axisFor = (duration_s: number | null, frames = 1000) =>
  axisOf({ duration_s, frames } as Capture);
const axis = axisFor(10);

test('zooming keeps the anchor in its place', () => {
  expect(zoom(axis, { start: 0, end: 8 }, 2, 0.5)).toEqual({ start: 1, end: 5 });
});

test('zooming stops at the whole capture and at the shortest span', () => {
  expect(zoom(axis, { start: 2, end: 8 }, 5, 100)).toBe(axis.whole);
  const closest = zoom(axis, { start: 2, end: 8 }, 5, 1e-12);
  expect((closest.end - closest.start) / axis.shortest).toBeCloseTo(1);
  expect((closest.start + closest.end) / 2).toBeCloseTo(5, 9);
});

test('panning stops at the start and keeps the length', () => {
  expect(pan(axis, { start: 1, end: 5 }, -1)).toEqual({ start: 0, end: 4 });
});

test('a capture of one frame still has an axis', () => {
  for (const { whole } of [axisFor(0, 1), axisFor(null, 1)]) {
    expect(whole.end).toBeGreaterThan(whole.start);
  }
});

test('ticks have as many decimals as their step needs', () => {
  const labels = ticks(axis, { start: 1.0005, end: 1.0065, width: 300 }).map((tick) => tick.label);
  expect(labels).toEqual(['1.002 s', '1.004 s', '1.006 s']);
});

test('without time stamps, ticks are whole frame numbers', () => {
  const labels = ticks(axisFor(null), { start: 1, end: 3.5, width: 900 }).map((tick) => tick.label);
  expect(labels).toEqual(['1', '2', '3']);
});
