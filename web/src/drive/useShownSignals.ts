import { useCallback, useMemo, useState } from 'react';

import type { Engine, Question } from '../engine/Engine';
import type { Signal } from '../engine/signal';
import { useAnswer } from '../engine/useAnswer';
import { defaultSignals } from './lanes';

const NONE: Signal[] = [];

/** A device's signals, and which of them have a lane. The choice is kept for each device. */
export function useShownSignals(engine: Engine, deviceId: string, traced: boolean) {
  const question = useCallback<Question<{ deviceId: string; signals: Signal[] }>>(
    async (session) => ({ deviceId, signals: await session.signals(deviceId) }),
    [deviceId],
  );
  const answer = useAnswer(engine, traced ? question : null);
  const loaded = answer?.deviceId === deviceId;
  const all = loaded ? answer.signals : NONE;

  // By index, since two signals of a device can have the same name.
  const [choices, setChoices] = useState<Record<string, number[]>>({});
  const choice = choices[deviceId];
  const shown = useMemo(
    () => (choice ? choice.flatMap((index) => all[index] ?? []) : defaultSignals(all)),
    [all, choice],
  );
  const setShown = (signals: Signal[]) =>
    setChoices({ ...choices, [deviceId]: signals.map((signal) => all.indexOf(signal)) });

  return { loaded, all, shown, setShown };
}
