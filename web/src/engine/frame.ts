export interface FrameRow {
  frame: number;
  time_s: number | null;
  bus: string | null;
  protocol: string;
  device: string | null;
  summary: string;
  length: number;
  /** Why the frame could not be decoded to its end. */
  malformed: string | null;
}

export interface DecodedFrame extends FrameRow {
  /** Two hex digits a byte. */
  bytes: string;
  fields: Field[];
}

export interface Field {
  /** The name that `fieldlens frames -e` takes. */
  name: string | null;
  label: string;
  text: string;
  /** The bare value, as a filter takes it. Null for a group. */
  value: string | null;
  /** With `length`, where in `bytes` the field is. Null for a field that is worked out. */
  offset: number | null;
  length: number | null;
  children: Field[];
}

export interface FieldName {
  name: string;
  label: string;
}

export interface FrameQuery {
  filter: string;
  /** Leaves out what a cycle repeats. */
  onlyChanges: boolean;
}

/** Where a frame is in a list, from 1. If it is not listed, that is the row after its place. */
export interface ListPlace {
  position: number;
  exact: boolean;
}

/** The frame that this one answers, or else the one that answers it. */
export interface Counterpart {
  request: number | null;
  answer: number | null;
}
