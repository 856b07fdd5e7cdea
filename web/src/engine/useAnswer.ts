import { useEffect, useState } from 'react';

import type { Engine, Question } from './Engine';

/**
 * Asks whenever `question` changes, so memoise it. The last answer stays until the next arrives,
 * which keeps a view from flickering while the user steps through frames.
 */
export function useAnswer<Answer>(engine: Engine, question: Question<Answer> | null) {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    if (!question) {
      return;
    }
    let wanted = true;
    void engine.ask(question).then((fresh) => {
      if (wanted) {
        setAnswer(fresh);
      }
    });
    return () => {
      wanted = false;
    };
  }, [engine, question]);
  return answer;
}
