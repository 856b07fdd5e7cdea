/** Positions count from 1. Gives no rows when the engine has failed. */
export type LoadRows<Row> = (first: number, count: number) => Promise<Row[] | undefined>;

export const PAGE_ROWS = 100;
export const MAX_PAGES = 100;

const pageOf = (position: number) => Math.floor((position - 1) / PAGE_ROWS);

/**
 * The pages of a list that were on screen last. One page loads at a time, so that pages which a
 * dragged scroll bar has already passed are never asked for.
 */
export class RowCache<Row> {
  readonly #load: LoadRows<Row>;
  readonly #onLoaded: () => void;
  /** In order of last use. */
  readonly #pages = new Map<number, { rows: Row[]; version: number }>();
  #version = 0;
  #wanted: number[] = [];
  #loading = false;

  constructor(load: LoadRows<Row>, onLoaded: () => void) {
    this.#load = load;
    this.#onLoaded = onLoaded;
  }

  get(position: number): Row | undefined {
    return this.#pages.get(pageOf(position))?.rows[(position - 1) % PAGE_ROWS];
  }

  /** Says which rows are on screen now. */
  want(first: number, last: number): void {
    this.#wanted = [];
    for (let page = pageOf(first); page <= pageOf(last); page++) {
      this.#wanted.push(page);
      const kept = this.#pages.get(page);
      if (kept) {
        this.#keep(page, kept.rows, kept.version);
      }
    }
    void this.#loadNext();
  }

  /** The list has changed. The old rows stay on show until they are loaded anew. */
  refresh(): void {
    this.#version++;
    void this.#loadNext();
  }

  async #loadNext(): Promise<void> {
    const version = this.#version;
    const page = this.#wanted.find((wanted) => this.#pages.get(wanted)?.version !== version);
    if (this.#loading || page === undefined) {
      return;
    }
    this.#loading = true;
    const rows = await this.#load(page * PAGE_ROWS + 1, PAGE_ROWS);
    this.#loading = false;
    if (rows) {
      this.#keep(page, rows, version);
      this.#onLoaded();
      void this.#loadNext();
    }
  }

  #keep(page: number, rows: Row[], version: number): void {
    this.#pages.delete(page);
    this.#pages.set(page, { rows, version });
    const [oldest] = this.#pages.keys();
    if (this.#pages.size > MAX_PAGES && oldest !== undefined) {
      this.#pages.delete(oldest);
    }
  }
}
