import type { Core, CoreSession } from './core';
import { UnreadableCapture } from './failure';
import type { DecodedFrame, FrameRow } from './frame';
import type { Report } from './report';
import type { Signal } from './signal';

export interface Progress {
  /** Of the file, from 0 to 1. */
  fraction: number;
  frames: number;
}

/** Small enough that a request for frames never waits long behind a slice being traced. */
const SLICE_BYTES = 1024 * 1024;

/**
 * One capture in the core. The file stays where it is: every question reads the slice it needs.
 * Needs no DOM, so it runs in a worker and in Node alike.
 */
export class CaptureSession {
  readonly #session: CoreSession;
  readonly #file: Blob;
  readonly #sliceBytes: number;

  constructor(core: Core, file: Blob, sliceBytes = SLICE_BYTES) {
    this.#session = new core.Session('{}');
    this.#file = file;
    this.#sliceBytes = sliceBytes;
  }

  async analyze(onProgress?: (progress: Progress) => void): Promise<Report> {
    await this.#readAll((bytes, fraction) => {
      throwIfRefused(this.#session.feed(bytes));
      onProgress?.({ fraction, frames: this.#session.frameCount() });
    });
    throwIfRefused(this.#session.finish());
    return JSON.parse(this.#session.report()) as Report;
  }

  /** Reads the file again for its signals, now that `analyze` knows every device's layout. */
  async trace(onProgress?: (fraction: number) => void): Promise<void> {
    this.#session.beginTrace();
    await this.#readAll((bytes, fraction) => {
      this.#session.feedTrace(bytes);
      onProgress?.(fraction);
    });
    this.#session.finishTrace();
  }

  /** Needs `trace` to have finished. */
  signals(deviceId: string): Signal[] {
    return JSON.parse(this.#session.signals(deviceId)) as Signal[];
  }

  async rows(first: number, count: number): Promise<FrameRow[]> {
    return JSON.parse(await this.#frames(first, count, false)) as FrameRow[];
  }

  async decode(frame: number): Promise<DecodedFrame | undefined> {
    return (JSON.parse(await this.#frames(frame, 1, true)) as DecodedFrame[])[0];
  }

  /** The last frame at or before a time. Bisects the file, as no time is kept for each frame. */
  async frameAt(seconds: number): Promise<number> {
    let low = 1;
    let high = this.#session.frameCount();
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      const [row] = await this.rows(middle, 1);
      if ((row?.time_s ?? middle) <= seconds) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  close(): void {
    this.#session.delete();
  }

  async #frames(first: number, count: number, withFields: boolean): Promise<string> {
    const place = JSON.parse(this.#session.locate(first, count)) as Place;
    return this.#session.frames(first, count, withFields, await this.#read(place));
  }

  async #readAll(consume: (bytes: Uint8Array, fraction: number) => void): Promise<void> {
    for (let offset = 0; offset < this.#file.size; offset += this.#sliceBytes) {
      const bytes = await this.#read({ offset, length: this.#sliceBytes });
      consume(bytes, (offset + bytes.length) / this.#file.size);
    }
  }

  async #read({ offset, length }: Place): Promise<Uint8Array> {
    return new Uint8Array(await this.#file.slice(offset, offset + length).arrayBuffer());
  }
}

interface Place {
  offset: number;
  length: number;
}

function throwIfRefused(message: string): void {
  if (message) {
    throw new UnreadableCapture(message);
  }
}
