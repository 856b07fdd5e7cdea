import { proxy } from 'comlink';
import { useEffect, useState } from 'react';

import type { Progress } from '../engine/CaptureSession';
import { Engine } from '../engine/Engine';
import type { Failure } from '../engine/failure';
import type { Report } from '../engine/report';

export interface Analysis {
  progress: Progress;
  result?: { engine: Engine; report: Report };
  /** How far the second read, for signals, has come: from 0 to 1, and then 'done'. */
  trace: number | 'done';
  /** May come with a result: the report stays good when the file later goes away. */
  failure?: Failure;
}

/** Analyzes `file` for as long as the component is mounted. Key the component by the file. */
export function useAnalysis(file: Blob): Analysis {
  const [analysis, setAnalysis] = useState<Analysis>({
    progress: { fraction: 0, frames: 0 },
    trace: 0,
  });

  useEffect(() => {
    const update = (change: Partial<Analysis>) => setAnalysis((old) => ({ ...old, ...change }));
    // Progress comes by a channel of its own, so the last of it can arrive after the end.
    const onTrace = (trace: number) =>
      setAnalysis((old) => (old.trace === 'done' ? old : { ...old, trace }));

    const engine = new Engine(file, (failure) => update({ failure }));
    void engine.ask(async (session) => {
      const report = await session.analyze(proxy((progress: Progress) => update({ progress })));
      update({ result: { engine, report } });
      await session.trace(proxy(onTrace));
      update({ trace: 'done' });
    });
    return () => engine.close();
  }, [file]);

  return analysis;
}
