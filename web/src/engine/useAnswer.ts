import { type DependencyList, useEffect, useRef, useState } from 'react';

import type { Engine, Question } from './Engine';

/**
 * Asks whenever the engine or one of `inputs` changes. The last answer stays until the next
 * arrives, which keeps a view from flickering. One question is under way at a time, and only the
 * latest waits behind it, so a moving cursor builds up no queue.
 */
export function useAnswer<Answer, Service>(
  engine: Engine<Service> | undefined,
  question: Question<Answer, Service> | null,
  inputs: DependencyList,
): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  const turn = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    turn.current = turn.current.then(async () => {
      if (wanted && engine && question) {
        setAnswer(await engine.ask(question));
      }
    });
    return () => {
      wanted = false;
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `inputs` stand for the question.
  }, [engine, ...inputs]);
  return answer;
}
