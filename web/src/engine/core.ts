/** What the WebAssembly module exports; wasm/ defines it. */
export interface Core {
  Session: new (optionsJson: string) => CoreSession;
}

/** Queries return JSON. `feed` and `finish` return a message for the user, or '' when all is well. */
export interface CoreSession {
  feed(bytes: Uint8Array): string;
  finish(): string;
  frameCount(): number;
  report(): string;
  locate(first: number, count: number): string;
  frames(first: number, count: number, withFields: boolean, slice: Uint8Array): string;
  beginTrace(): void;
  feedTrace(bytes: Uint8Array): void;
  finishTrace(): void;
  signals(deviceId: string): string;
  delete(): void;
}
