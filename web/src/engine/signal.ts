import type { Origin } from './report';

export type SignalRole =
  | 'control_word'
  | 'status_word'
  | 'speed_reference'
  | 'speed_actual'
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
  time_s: number[];
  frame: number[];
  value: number[];
}
