import type { Signal } from '../engine/signal';
import type { Span } from './axis';
import { lastUpTo } from './series';

export type Steps = [positions: number[], values: number[]];

export interface ValueRange {
  min: number;
  max: number;
}

/** The part of a signal within a span, with the values that hold at its two edges. */
export function stepsWithin({ time_s, value }: Signal, { start, end }: Span): Steps {
  const first = Math.max(0, lastUpTo(time_s, start));
  const last = lastUpTo(time_s, end);
  const held = value[last];
  if (held === undefined) {
    return [[], []];
  }
  const positions = time_s.slice(first, last + 1).map((position) => Math.max(start, position));
  return [
    [...positions, end],
    [...value.slice(first, last + 1), held],
  ];
}

/** Fits the values tightly. A constant is shown against zero, which gives it a scale. */
export function rangeOf(lines: Steps[]): ValueRange {
  const values = lines.flatMap(([, lineValues]) => lineValues);
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  if (min < max) {
    return { min, max };
  }
  return min === 0 ? { min: 0, max: 1 } : { min: Math.min(0, min), max: Math.max(0, min) };
}
