import { setImmediate as settle } from 'node:timers/promises';

import { expect, test, vi } from 'vitest';

import type { FrameRow } from '../../web/src/engine/frame';
import { MAX_PAGES, PAGE_ROWS, RowCache } from '../../web/src/table/RowCache';

function setUp() {
  const load = vi.fn(async (first: number, count: number): Promise<FrameRow[] | undefined> => {
    return Array.from({ length: count }, (_, index) => ({ frame: first + index }) as FrameRow);
  });
  const cache = new RowCache(load, vi.fn());
  const show = async (first: number, last = first) => {
    cache.want(first, last);
    await settle();
  };
  return { cache, load, show, firstFramesLoaded: () => load.mock.calls.map(([first]) => first) };
}

test('loads each page on screen once', async () => {
  const { cache, show, firstFramesLoaded } = setUp();
  await show(PAGE_ROWS, PAGE_ROWS + 1);
  await show(PAGE_ROWS - 5, PAGE_ROWS + 5);
  expect(firstFramesLoaded()).toEqual([1, PAGE_ROWS + 1]);
  expect(cache.get(PAGE_ROWS)?.frame).toBe(PAGE_ROWS);
  expect(cache.get(PAGE_ROWS + 1)?.frame).toBe(PAGE_ROWS + 1);
});

test('skips the pages that scrolled by while one was loading', async () => {
  const { cache, show, firstFramesLoaded } = setUp();
  cache.want(1, 1);
  cache.want(5 * PAGE_ROWS + 1, 5 * PAGE_ROWS + 1);
  await show(9 * PAGE_ROWS + 1);
  expect(firstFramesLoaded()).toEqual([1, 9 * PAGE_ROWS + 1]);
});

test('forgets the page that was on screen longest ago', async () => {
  const { cache, show } = setUp();
  for (let page = 0; page < MAX_PAGES; page++) {
    await show(page * PAGE_ROWS + 1);
  }
  await show(1);
  await show(MAX_PAGES * PAGE_ROWS + 1);
  expect(cache.get(1)).toBeDefined();
  expect(cache.get(PAGE_ROWS + 1)).toBeUndefined();
});

test('does not spin on an engine that has failed', async () => {
  const { load, show } = setUp();
  load.mockResolvedValue(undefined);
  await show(1);
  expect(load).toHaveBeenCalledOnce();
});

test('keeps showing the rows of a changed list while it loads them anew', async () => {
  const { cache, show, firstFramesLoaded } = setUp();
  await show(1);
  cache.refresh();
  expect(cache.get(1)).toBeDefined();
  await settle();
  expect(firstFramesLoaded()).toEqual([1, 1]);
});
