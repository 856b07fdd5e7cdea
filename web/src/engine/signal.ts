import { parse } from './core';
import type { Origin } from './report';

export type SignalRole =
  | 'control_word'
  | 'status_word'
  | 'speed_reference'
  | 'speed_actual'
  | 'speed_model'
  | 'mode'
  | 'mode_display'
  | 'error_code';

/** The changes of one process value, as three arrays of one length. A value holds until the next. */
export interface Signal {
  name: string;
  unit: string | null;
  origin: Origin;
  role: SignalRole | null;
  direction: 'output' | 'input';
  /** There were too many changes to keep; these are the least and greatest of each stretch. */
  reduced: boolean;
  /** Frame numbers, when the capture has no time stamps. */
  time_s: Float64Array;
  frame: Float64Array;
  value: Float64Array;
}

/** Typed arrays cross from the worker as one copy, and so do not hold up the page. */
export function parseSignals(json: string): Signal[] {
  return parse<Signal[]>(json).map((signal) => ({
    ...signal,
    time_s: new Float64Array(signal.time_s),
    frame: new Float64Array(signal.frame),
    value: new Float64Array(signal.value),
  }));
}
