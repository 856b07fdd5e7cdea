import type { Signal } from '../engine/signal';
import { formatName } from '../format';

interface PickerProps {
  all: Signal[];
  shown: Signal[];
  onAdd: (signal: Signal) => void;
}

const GROUPS = { output: 'To the device', input: 'From the device' };

export function SignalPicker({ all, shown, onAdd }: PickerProps) {
  const hidden = all.filter((signal) => !shown.includes(signal));
  if (hidden.length === 0) {
    return null;
  }

  function add(index: string) {
    const signal = hidden[Number(index)];
    if (signal) {
      onAdd(signal);
    }
  }

  return (
    <select
      aria-label="Add a signal"
      style={{ width: 100 }}
      value=""
      onChange={(event) => add(event.target.value)}
    >
      <option value="" hidden>
        Add signal
      </option>
      {Object.entries(GROUPS).map(([direction, label]) => (
        <optgroup key={direction} label={label}>
          {hidden.map(
            (signal, index) =>
              signal.direction === direction && (
                <option key={index} value={index}>
                  {formatName(signal.name)}
                </option>
              ),
          )}
        </optgroup>
      ))}
    </select>
  );
}
