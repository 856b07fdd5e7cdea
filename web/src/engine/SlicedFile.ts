import { type CorePass, type CoreSession, parse } from './core';
import { UnreadableCapture } from './failure';

interface Place {
  offset: number;
  length: number;
}

/** Gets the part of the file that is done, from 0 to 1. Returns false to stop. */
export type OnSlice = (fraction: number) => boolean | undefined;

/**
 * Hands a file to the core in slices, so that it is never whole in memory and questions are
 * answered between two slices. Feeding and passes take turns, as the core demands.
 */
export class SlicedFile {
  readonly #session: CoreSession;
  readonly #sliceBytes: number;
  #file = new Blob();
  #feeding: Promise<unknown> = Promise.resolve();
  readonly #passes = new Set<Promise<unknown>>();

  constructor(session: CoreSession, sliceBytes: number) {
    this.#session = session;
    this.#sliceBytes = sliceBytes;
  }

  get blob(): Blob {
    return this.#file;
  }

  /** Feeds what `file` has beyond the one given last. */
  feed(file: Blob, complete: boolean, onSlice?: (fraction: number) => void): Promise<void> {
    const fed = Promise.allSettled([this.#feeding, ...this.#passes]).then(async () => {
      const from = this.#file.size;
      this.#file = file;
      for await (const [bytes, fraction] of this.#slices(from, this.#sliceBytes)) {
        throwIfRefused(this.#session.feed(bytes));
        onSlice?.(fraction);
      }
      throwIfRefused(complete ? this.#session.finish() : '');
    });
    this.#feeding = fed;
    return fed;
  }

  /** Reads the file again. A pass that decodes every field is `slow`, and gets smaller slices. */
  async run(pass: CorePass, onSlice: OnSlice, slow = false): Promise<void> {
    const running = this.#feeding.then(async () => {
      pass.begin(this.#session);
      const sliceBytes = slow ? Math.ceil(this.#sliceBytes / 16) : this.#sliceBytes;
      for await (const [bytes, fraction] of this.#slices(0, sliceBytes)) {
        if (!pass.feed(bytes) || onSlice(fraction) === false) {
          pass.end(false);
          return;
        }
      }
      pass.end(true);
    });
    this.#passes.add(running);
    await running.finally(() => this.#passes.delete(running));
  }

  /** Calls `answer` with the bytes that hold some frames. */
  async withFrames<Answer>(first: number, count: number, answer: (slice: Uint8Array) => Answer) {
    for (;;) {
      const place = this.locate(first, count);
      const slice = await this.#read(place);
      // Feeding thins out the places from which decoding can resume.
      if (this.locate(first, count).offset === place.offset) {
        return answer(slice);
      }
    }
  }

  locate(first: number, count: number): Place {
    return parse(this.#session.locate(first, count));
  }

  async *#slices(from: number, length: number): AsyncGenerator<[Uint8Array, number]> {
    const { size } = this.#file;
    let ahead: Promise<Uint8Array> | undefined;
    for (let offset = from; offset < size; offset += length) {
      const bytes = await (ahead ?? this.#read({ offset, length }));
      // The browser reads the next slice while the core works on this one.
      ahead = this.#read({ offset: offset + length, length });
      ahead.catch(() => undefined);
      yield [bytes, (offset + bytes.length) / size];
    }
  }

  async #read({ offset, length }: Place): Promise<Uint8Array> {
    return new Uint8Array(await this.#file.slice(offset, offset + length).arrayBuffer());
  }
}

function throwIfRefused(message: string): void {
  if (message) {
    throw new UnreadableCapture(message);
  }
}
