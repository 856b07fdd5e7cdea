import { wrap } from 'comlink';

import { EngineUnavailable } from '../engine/failure';
import { analyzeWith, type StartTriage } from './analysis';
import { startWorker } from './startWorker';
import type { Triage } from './Triage';
import type { AnalyzeOptions, CaptureInput, Report } from './types';

export * from './types';

const inWebWorker: StartTriage = (ended, fail) => {
  const worker = startWorker('triage');
  worker.addEventListener('error', () => fail(new EngineUnavailable('The worker did not start.')));
  ended.addEventListener('abort', () => worker.terminate());
  return wrap<Triage>(worker);
};

/**
 * Resolves to what `fieldlens analyze --json` prints. The work is done in a worker, which ends with
 * it. Rejects with an error named `UnreadableCapture` or `RefusedOptions` if the input is at fault.
 */
export function analyze(capture: CaptureInput, options: AnalyzeOptions = {}): Promise<Report> {
  return analyzeWith(inWebWorker, capture, options);
}
