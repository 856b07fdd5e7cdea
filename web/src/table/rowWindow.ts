/**
 * A browser cannot make an element tall enough for millions of rows. So the list scrolls over a
 * bounded number of slots, and slot `s` shows row `s + shift`. The shift stays as it is while the
 * user scrolls row by row, and follows the scroll bar when the user drags that.
 */
export class RowWindow {
  readonly slots: number;
  readonly #maxShift: number;
  /** Slots at each end that always show the rows at that end, so that both can be reached. */
  readonly #margin: number;

  constructor(rows: number, maxSlots = 100_000) {
    this.slots = Math.min(rows, maxSlots);
    this.#maxShift = rows - this.slots;
    this.#margin = Math.floor(maxSlots / 100);
  }

  /** Where a row belongs: as far along the scroll bar as it is along the list. */
  place(row: number): Placement {
    const shift = this.#shiftAlong(row, this.slots + this.#maxShift);
    return { slot: row - shift, shift };
  }

  /** After a scroll from `from` to `slot`. A different slot in the answer is one to jump to. */
  scroll(from: Placement, slot: number): Placement {
    const shiftHere = this.#shiftAlong(slot, this.slots);
    if (Math.abs(slot - from.slot) > DRAG_SLOTS) {
      return { slot, shift: shiftHere };
    }
    const nearAnEnd = slot < this.#margin || slot > this.slots - this.#margin;
    const wouldRunOut = nearAnEnd && from.shift !== shiftHere;
    return wouldRunOut ? this.place(slot + from.shift) : { slot, shift: from.shift };
  }

  #shiftAlong(position: number, length: number): number {
    if (this.#maxShift === 0) {
      return 0;
    }
    // Twice the margin, so that a row placed with any shift left has room to scroll on.
    const inset = 2 * this.#margin;
    const fraction = (position - inset) / (length - 2 * inset);
    return Math.round(Math.max(0, Math.min(1, fraction)) * this.#maxShift);
  }
}

export interface Placement {
  slot: number;
  shift: number;
}

/** No wheel moves this far between two scroll events, and a pixel of the scroll bar does. */
const DRAG_SLOTS = 100;
