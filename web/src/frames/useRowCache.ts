import { useEffect, useMemo, useReducer } from 'react';

import type { Engine } from '../engine/Engine';
import { RowCache } from './RowCache';

/** Loads the frames from `first` to `last`, and renders again as they arrive. */
export function useRowCache(engine: Engine, first?: number, last?: number): RowCache {
  const [, rerender] = useReducer((renders: number) => renders + 1, 0);
  const cache = useMemo(
    () => new RowCache((from, count) => engine.ask((s) => s.rows(from, count)), rerender),
    [engine],
  );
  useEffect(() => {
    if (first !== undefined && last !== undefined) {
      cache.want(first, last);
    }
  }, [cache, first, last]);
  return cache;
}
