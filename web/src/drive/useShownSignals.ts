import { useMemo, useState } from 'react';

import { useShared } from '../app/context';
import type { Signal } from '../engine/signal';
import { useAnswer } from '../engine/useAnswer';
import { defaultSignals } from '../timeline/lanes';

export const signalKey = ({ direction, name }: Signal) => `${direction} ${name}`;

/** A device's signals, and which of them have a lane. The choice is kept for each device. */
export function useShownSignals(deviceId: string, modelSpeed?: Signal) {
  const { engine, surveys } = useShared();
  const answer = useAnswer(
    engine,
    surveys > 0 ? async (s) => ({ deviceId, signals: await s.signals(deviceId) }) : null,
    [deviceId, surveys],
  );
  const loaded = answer?.deviceId === deviceId;
  const all = useMemo(
    () => (loaded ? answer.signals.concat(modelSpeed ?? []) : []),
    [loaded, answer, modelSpeed],
  );

  const [choices, setChoices] = useState<Record<string, string[]>>({});
  const choice = choices[deviceId];
  const shown = useMemo(
    () =>
      choice?.flatMap((key) => all.find((signal) => signalKey(signal) === key) ?? []) ??
      defaultSignals(all),
    [all, choice],
  );
  const setShown = (signals: Signal[]) =>
    setChoices({ ...choices, [deviceId]: signals.map(signalKey) });

  return { loaded, all, shown, setShown };
}
