import type { Capture } from '../engine/report';

/** A stretch of the time axis: in seconds, or in frame numbers when there are no time stamps. */
export interface Span {
  start: number;
  end: number;
}

/** The visible span and the pixels it is drawn on. */
export interface Viewport extends Span {
  width: number;
}

export interface Axis {
  timed: boolean;
  whole: Span;
  /** The length of the shortest span worth zooming to. */
  shortest: number;
}

export function axisOf({ duration_s, frames }: Capture): Axis {
  const timed = duration_s !== null;
  const [start, shortest] = timed ? [0, 1e-5] : [1, 5];
  const length = Math.max(shortest, duration_s ?? frames - 1);
  // A little room at the end, or a state entered in the last frame would have no width.
  return { timed, shortest, whole: { start, end: start + length * 1.01 } };
}

export const positionOf = (event: { frame: number; time_s: number | null }) =>
  event.time_s ?? event.frame;

export const toPixel = ({ start, end, width }: Viewport, position: number) =>
  ((position - start) / (end - start)) * width;

export const fromPixel = ({ start, end, width }: Viewport, x: number) =>
  start + (x / width) * (end - start);

/** The nearest span to the one asked for that the axis can show. */
export function confine({ whole, shortest }: Axis, span: Span): Span {
  const length = Math.max(shortest, span.end - span.start);
  if (length >= whole.end - whole.start) {
    return whole;
  }
  const start = Math.max(whole.start, Math.min(span.start, whole.end - length));
  return { start, end: start + length };
}

/** A factor below 1 zooms in. `anchor` stays where it is on screen. */
export function zoom(axis: Axis, { start, end }: Span, anchor: number, factor: number): Span {
  const allowed = Math.max(factor, axis.shortest / (end - start));
  return confine(axis, {
    start: anchor - (anchor - start) * allowed,
    end: anchor + (end - anchor) * allowed,
  });
}

/** Moves by a fraction of the span's own length. */
export function pan(axis: Axis, { start, end }: Span, fraction: number): Span {
  const distance = (end - start) * fraction;
  return confine(axis, { start: start + distance, end: end + distance });
}

export interface Tick {
  position: number;
  label: string;
}

const MIN_TICK_PIXELS = 90;

/** At multiples of 1, 2 or 5 times a power of ten. */
export function ticks({ timed }: Axis, { start, end, width }: Viewport): Tick[] {
  const least = Math.max(((end - start) * MIN_TICK_PIXELS) / Math.max(1, width), timed ? 0 : 1);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const result = [];
  for (let index = Math.ceil(start / step); index * step <= end; index++) {
    const position = index * step;
    result.push({ position, label: position.toFixed(decimals) + (timed ? ' s' : '') });
  }
  return result;
}
