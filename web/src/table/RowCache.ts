import type { FrameRow } from '../engine/frame';

/** Gives no rows when the engine has failed. */
type LoadRows = (first: number, count: number) => Promise<FrameRow[] | undefined>;

export const PAGE_ROWS = 200;
export const MAX_PAGES = 50;

const pageOf = (frame: number) => Math.floor((frame - 1) / PAGE_ROWS);

/**
 * The pages of the frame list that were on screen last. One page loads at a time, so that pages
 * which a dragged scroll bar has already passed are never asked for.
 */
export class RowCache {
  readonly #load: LoadRows;
  readonly #onLoaded: () => void;
  /** In order of last use. */
  readonly #pages = new Map<number, FrameRow[]>();
  #wanted: number[] = [];
  #loading = false;

  constructor(load: LoadRows, onLoaded: () => void) {
    this.#load = load;
    this.#onLoaded = onLoaded;
  }

  get(frame: number): FrameRow | undefined {
    return this.#pages.get(pageOf(frame))?.[(frame - 1) % PAGE_ROWS];
  }

  /** Says which frames are on screen now. */
  want(first: number, last: number): void {
    this.#wanted = [];
    for (let page = pageOf(first); page <= pageOf(last); page++) {
      this.#wanted.push(page);
      const rows = this.#pages.get(page);
      if (rows) {
        this.#keep(page, rows);
      }
    }
    void this.#loadNext();
  }

  async #loadNext(): Promise<void> {
    const page = this.#wanted.find((wanted) => !this.#pages.has(wanted));
    if (this.#loading || page === undefined) {
      return;
    }
    this.#loading = true;
    const rows = await this.#load(page * PAGE_ROWS + 1, PAGE_ROWS);
    this.#loading = false;
    if (rows) {
      this.#keep(page, rows);
      this.#onLoaded();
      void this.#loadNext();
    }
  }

  #keep(page: number, rows: FrameRow[]): void {
    this.#pages.delete(page);
    this.#pages.set(page, rows);
    const [oldest] = this.#pages.keys();
    if (this.#pages.size > MAX_PAGES && oldest !== undefined) {
      this.#pages.delete(oldest);
    }
  }
}
