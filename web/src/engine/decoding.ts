import type { DriveState } from './report';

/** A word, a code or a signal, explained. */
export interface DecodedValue {
  name: string;
  axis: number;
  raw: number;
  text: string;
  /** The state, the command or the code's text. */
  meaning: string | null;
  state: DriveState | null;
  /** Those that have a name or are set. */
  bits: { bit: number; set: boolean; name: string | null }[];
  /** For a status word: what brings the drive closer to running. */
  next_control_word: number | null;
  advice: string | null;
}

/** What `fieldlens decode` takes. */
export interface Typed {
  kind: string;
  text: string;
  model: string;
  /** Empty for the model's first bus that knows the answer. */
  bus: string;
}

export interface Decoding {
  model: string;
  bus: string;
  profile: string | null;
  assumption: string | null;
  telegram: string | null;
  values: DecodedValue[];
}

export interface KnownWords {
  control?: number;
  status?: number;
}

/** With every bit set, the core names them all. */
export const EVERY_BIT: KnownWords = { control: 0xffff, status: 0xffff };

/** What a device says and shows at one frame. */
export interface DriveMoment {
  /** The states that its profile has, in the profile's words. */
  states: Partial<Record<DriveState, string>>;
  control: DecodedValue | null;
  status: DecodedValue | null;
  /** The name of the command in `status.next_control_word`. */
  next_command: string | null;
  leds: Led[];
}

export interface Led {
  name: string;
  /** "flashing red". */
  look: string;
  meaning?: string;
}
