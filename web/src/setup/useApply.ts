import { useState } from 'react';

import type { AnalysisOptions } from '../engine/options';
import { useAnswer } from '../engine/useAnswer';
import { useReference } from '../engine/useEngine';

/** For a form that edits the options: what can be chosen, and a check before they take effect. */
export function useApply(
  descriptions: readonly File[] | undefined,
  onApply: (options: AnalysisOptions) => void,
) {
  const { engine, failure } = useReference();
  const choices = useAnswer(engine, (core) => core.choices({ descriptions }), [descriptions]);
  const [refusal, setRefusal] = useState<string>();

  async function apply(options: AnalysisOptions) {
    const problem = await engine?.ask((core) => core.check(options));
    setRefusal(problem);
    if (problem === '') {
      onApply(options);
    }
  }
  return {
    choices,
    problem: failure?.message ?? refusal,
    apply: (options: AnalysisOptions) => void apply(options),
  };
}
