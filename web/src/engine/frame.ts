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
  /** With `length`, where in `bytes` the field is. Null for a field that is worked out. */
  offset: number | null;
  length: number | null;
  children: Field[];
}
