import { expect, test } from 'vitest';

import { blocks, changeAt, snap } from '../../web/src/timeline/series';

const viewport = { start: 0, end: 10, width: 1000 };
const changes = { positions: [1, 4, 4, 9], frames: [10, 40, 41, 90] };

test('the change in force is found by frame where frames share a time', () => {
  expect(changeAt(changes, { position: 0.5 })).toBe(-1);
  expect(changeAt(changes, { position: 4 })).toBe(2);
  expect(changeAt(changes, { position: 4, frame: 40 })).toBe(1);
});

test('a click snaps to a change a few pixels away, on either side', () => {
  expect(snap([changes], viewport, 0.96)).toBe(10);
  expect(snap([changes], viewport, 9.04)).toBe(90);
  expect(snap([changes], viewport, 6)).toBeUndefined();
});

test('blocks are cut to the viewport, and the last lasts to its end', () => {
  expect(blocks([1, 4, 9], { start: 2, end: 6, width: 400 })).toEqual([
    { first: 0, last: 0, left: 0, width: 200 },
    { first: 1, last: 1, left: 200, width: 200 },
  ]);
});

test('one brief value keeps a block of its own', () => {
  expect(blocks([0, 5, 5.0001], viewport).map(({ first }) => first)).toEqual([0, 1, 2]);
});

test('a burst of changes becomes one block', () => {
  const burst = Array.from({ length: 100_000 }, (_, index) => 2 + index / 100_000);
  expect(blocks([0, ...burst], viewport).map(({ first, last }) => [first, last])).toEqual([
    [0, 0],
    [1, 99_999],
    [100_000, 100_000],
  ]);
});
