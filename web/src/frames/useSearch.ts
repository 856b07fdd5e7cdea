import { proxy } from 'comlink';
import { useEffect, useState } from 'react';

import { useShared } from '../app/context';
import type { Progress } from '../engine/CaptureSession';
import type { FrameQuery } from '../engine/frame';

/** How far the search for `query` has come, and how many frames it has found. None if it is empty. */
export function useSearch(query: FrameQuery): Progress | undefined {
  const { engine, report, stage } = useShared();
  const active = query.filter !== '' || query.onlyChanges;
  const [state, setState] = useState<{ query: FrameQuery; frames?: number; progress: Progress }>();
  // A search waits for the end of a file by itself, but a growing capture is searched anew.
  const frames = stage === 'growing' ? report.capture.frames : undefined;
  const complete =
    state?.query === query && state.frames === frames && state.progress.fraction === 1;

  useEffect(() => {
    if (!active || complete) {
      return;
    }
    let running = true;
    const tell = (progress: Progress) => running && setState({ query, frames, progress });
    const tellPart = ({ fraction, frames: found }: Progress) =>
      tell({ fraction: Math.min(fraction, 0.99), frames: found });
    void engine.ask(async (session) => {
      const found = await session.search(query, proxy(tellPart));
      if (found !== undefined) {
        tell({ fraction: 1, frames: found });
      }
      running = false;
    });
    return () => {
      running = false;
      void engine.ask((session) => session.stopSearch());
    };
  }, [engine, query, frames, active, complete]);

  if (!active) {
    return undefined;
  }
  return state?.query === query ? state.progress : { fraction: 0, frames: 0 };
}
