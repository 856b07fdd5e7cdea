import { toPixel, type Viewport } from './axis';

/** When something changed, by position on the axis and by frame. Both ascend. */
export interface Changes {
  positions: ArrayLike<number>;
  frames: ArrayLike<number>;
}

/** The moment that the lanes show their values for. */
export type Moment = { position: number } | { position: number; frame: number };

/** The index of the last item that is not above `limit`, or -1. */
export function lastUpTo(ascending: ArrayLike<number>, limit: number): number {
  let low = -1;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((ascending[middle] ?? Infinity) <= limit) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

/** The change in force at a moment. A frame is the better guide, as frames can share a time. */
export function changeAt({ positions, frames }: Changes, moment: Moment): number {
  return 'frame' in moment ? lastUpTo(frames, moment.frame) : lastUpTo(positions, moment.position);
}

const SNAP_PIXELS = 6;

/** The frame of the change that a click at `position` was aimed at, if one is near enough. */
export function snap(series: Changes[], viewport: Viewport, position: number): number | undefined {
  let best: { frame?: number; distance: number } = { distance: SNAP_PIXELS };
  for (const { positions, frames } of series) {
    const before = lastUpTo(positions, position);
    for (const index of [before, before + 1]) {
      const x = toPixel(viewport, positions[index] ?? Infinity);
      const distance = Math.abs(x - toPixel(viewport, position));
      if (distance < best.distance) {
        best = { frame: frames[index], distance };
      }
    }
  }
  return best.frame;
}

/** What is drawn for the changes `first` to `last`: one value, or several too brief to tell apart. */
export interface Block {
  first: number;
  last: number;
  left: number;
  width: number;
}

export const MIN_BLOCK_PIXELS = 3;

/** The visible blocks. Their number is bounded by the width, however many changes there are. */
export function blocks(positions: ArrayLike<number>, viewport: Viewport): Block[] {
  const edge = (index: number) =>
    Math.max(0, Math.min(viewport.width, toPixel(viewport, positions[index] ?? Infinity)));
  const isBrief = (index: number) => edge(index + 1) - edge(index) < MIN_BLOCK_PIXELS;

  const result: Block[] = [];
  const end = lastUpTo(positions, viewport.end);
  let first = Math.max(0, lastUpTo(positions, viewport.start));
  while (first <= end) {
    let last = first;
    while (last < end && isBrief(last) && isBrief(last + 1)) {
      last++;
    }
    result.push({ first, last, left: edge(first), width: edge(last + 1) - edge(first) });
    first = last + 1;
  }
  return result;
}
