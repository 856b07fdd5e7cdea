import { useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';

import type { Cut } from '../engine/CaptureSession';
import type { Engine } from '../engine/Engine';
import type { AnalyzerProps, View } from './api';
import type { Analysis } from './useAnalysis';
import { type InputActions, sourceOf } from './useInputs';

interface Parts {
  isOpen: boolean;
  analysis: Analysis;
  actions: InputActions;
  showView: (view: View) => void;
}

function useTelling<News>(news: News | undefined, listener?: (news: News) => void) {
  const tell = useEffectEvent((told: News) => listener?.(told));
  useEffect(() => {
    if (news) {
      tell(news);
    }
  }, [news]);
}

/** Tells the host how the analysis goes, and gives it the handle. */
export function useHost(props: AnalyzerProps, { isOpen, analysis, actions, showView }: Parts) {
  const { progress, result, failure } = analysis;
  const final = result?.stage === 'final' ? result : undefined;

  useTelling(progress.fraction > 0 ? progress : undefined, props.onProgress);
  useTelling(final?.report, props.onResult);
  useTelling(failure, props.onFailure);

  // A request for the capture waits while one is being read. No engine means that none will come.
  const engine = result && result.stage !== 'provisional' ? result.engine : undefined;
  const settled = !isOpen || engine !== undefined || failure !== undefined;
  const outcome = useRef<{ engine?: Engine } | undefined>(undefined);
  const waiting = useRef<((engine?: Engine) => void)[]>([]);
  useEffect(() => {
    outcome.current = settled ? { engine } : undefined;
    if (settled) {
      waiting.current.splice(0).forEach((resolve) => resolve(engine));
    }
  }, [settled, engine]);

  async function trimmedCapture(cut: Cut = { fieldbusOnly: true }): Promise<Blob> {
    const ready = outcome.current
      ? outcome.current.engine
      : await new Promise<Engine | undefined>((resolve) => waiting.current.push(resolve));
    const excerpt = await ready?.ask((session) => session.excerpt(cut));
    if (!excerpt) {
      throw new Error('No capture is open.');
    }
    return excerpt;
  }

  useImperativeHandle(props.ref, () => ({
    load(capture, name) {
      outcome.current = undefined;
      actions.show(sourceOf(capture, name));
    },
    open: actions.openFiles,
    addDescriptions: actions.addDescriptions,
    showView,
    goToFrame: (frame) => actions.navigate({ tab: 'frames', target: { frame } }),
    goToFinding: (finding) =>
      actions.navigate({ tab: 'overview', finding, device: undefined, target: undefined }),
    trimmedCapture,
    close: () => actions.show(),
  }));
}
