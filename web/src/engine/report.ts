// The object that `fieldlens analyze --json` prints. Times are seconds from the first frame, and
// null when the capture has no time stamps. Frames count from 1.

export type Origin = 'wire' | 'description' | 'user' | 'inferred';
export type Severity = 'error' | 'warning' | 'info';

export interface Report {
  schema: number;
  verdict: Verdict;
  capture: Capture;
  devices: Device[];
  /** Most important first. */
  findings: Finding[];
}

export interface Verdict {
  severity: 'error' | 'warning' | 'ok' | 'unknown';
  text: string;
}

export interface Capture {
  format: string;
  frames: number;
  foreign_frames: number;
  duration_s: number | null;
  buses: Record<string, number>;
}

export interface Device {
  id: string;
  bus: string;
  bus_title: string;
  address: string;
  name: string | null;
  vendor_id: number | null;
  product_id: number | null;
  model: string | null;
  link_states: StateChange<LinkState>[];
  drive: Drive | null;
}

export interface Drive {
  profile: string;
  profile_title: string;
  origin: Origin;
  /** What was inferred, and from what. */
  note: string | null;
  states: StateChange<DriveState>[];
}

export interface StateChange<State> {
  frame: number;
  time_s: number | null;
  state: State;
  /** The state in the words of the bus or profile. */
  label: string;
}

export type LinkState =
  'offline' | 'starting' | 'configuring' | 'inputs_only' | 'operational' | 'stopped';

export type DriveState =
  | 'not_ready'
  | 'switch_on_inhibited'
  | 'ready_to_switch_on'
  | 'switched_on'
  | 'operation_enabled'
  | 'quick_stop'
  | 'fault_reaction'
  | 'fault';

export interface Finding {
  code: string;
  severity: Severity;
  device: string | null;
  time_s: number | null;
  frames: number[];
  count: number;
  inferred: boolean;
  title: string;
  explanation: string;
  advice: string;
  /** In the order that tells the story. */
  evidence: Evidence[];
  /** The one frame to open first. */
  key_frame: number | null;
}

export interface Evidence {
  frame: number;
  note: string;
}
