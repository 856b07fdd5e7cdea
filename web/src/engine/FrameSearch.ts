import { type CoreSearch, type CoreSession, parse } from './core';
import type { FrameRow, ListPlace } from './frame';
import type { OnSlice, SlicedFile } from './SlicedFile';

/** The frames that a search has found so far, as a list whose positions count from 1. */
export class FrameSearch {
  readonly #pass: CoreSearch;
  readonly #session: CoreSession;
  readonly #file: SlicedFile;
  #running = Promise.resolve();
  #closed = false;

  constructor(pass: CoreSearch, session: CoreSession, file: SlicedFile) {
    this.#pass = pass;
    this.#session = session;
    this.#file = file;
  }

  run(onSlice: OnSlice): Promise<void> {
    this.#running = this.#file.run(this.#pass, onSlice, true);
    return this.#running;
  }

  place(frame: number): ListPlace {
    return { position: this.#pass.rowOf(frame) + 1, exact: this.#pass.contains(frame) };
  }

  async rows(first: number, count: number): Promise<FrameRow[]> {
    const rows = parse<FrameRow[]>(this.#pass.keptRows(first - 1, count));
    let frames = this.#pass.frames(first - 1 + rows.length, count - rows.length);
    // Those in one slice of the file are decoded together.
    for (let [start] = frames; start !== undefined; [start] = frames) {
      const { offset } = this.#file.locate(start, 1);
      const near = frames.filter((frame) => this.#file.locate(frame, 1).offset === offset);
      const decode = (slice: Uint8Array) => this.#session.frames(near, false, slice);
      const json = await this.#file.withFrames(start, Math.max(...near) - start + 1, decode);
      rows.push(...parse<FrameRow[]>(json));
      frames = frames.slice(near.length);
    }
    return rows;
  }

  close(): void {
    if (!this.#closed) {
      this.#closed = true;
      void Promise.allSettled([this.#running]).then(() => this.#pass.delete());
    }
  }
}
