import { describe, expect, test } from 'vitest';

import { type Placement, RowWindow } from '../../web/src/table/rowWindow';

const rowOf = ({ slot, shift }: Placement) => slot + shift;

test('a short list has a slot for each row', () => {
  const rows = new RowWindow(500);
  expect(rows.slots).toBe(500);
  expect(rows.place(321)).toEqual({ slot: 321, shift: 0 });
  expect(rows.scroll({ slot: 0, shift: 0 }, 499)).toEqual({ slot: 499, shift: 0 });
});

describe.each([100_001, 3_000_000, 400_000_000])('a list of %i rows', (count) => {
  const rows = new RowWindow(count);
  const lastSlot = rows.slots - 1;

  test('places every row in a slot that exists', () => {
    for (const row of [0, 1, 2500, Math.floor(count / 2), count - 2500, count - 1]) {
      const placement = rows.place(row);
      expect(rowOf(placement)).toBe(row);
      expect(placement.slot).toBeGreaterThanOrEqual(0);
      expect(placement.slot).toBeLessThanOrEqual(lastSlot);
    }
  });

  test('follows a dragged scroll bar in proportion, to both ends', () => {
    const middle = rows.scroll(rows.place(0), rows.slots / 2);
    expect(rowOf(middle) / count).toBeCloseTo(0.5);
    expect(rowOf(rows.scroll(middle, lastSlot))).toBe(count - 1);
    expect(rowOf(rows.scroll(middle, 0))).toBe(0);
  });

  test.each([
    ['first', 30_000, -5, 0],
    ['last', count - 30_001, 5, count - 1],
  ])('skips no row when wheeled to the %s one', (_, from, step, to) => {
    let top = rows.place(from);
    for (let row = from + step; row !== to + step; row += step) {
      top = rows.scroll(top, Math.max(0, Math.min(lastSlot, top.slot + step)));
      expect(rowOf(top)).toBe(row);
    }
  });
});
