import { type CoreBench, type CoreWithModels, parse } from './core';
import type { Led } from './decoding';
import { RefusedOptions } from './failure';
import { type AnalysisOptions, toCoreOptions } from './options';

export interface BenchSetup {
  model: string;
  bus: string;
}

/** The array that `fieldlens models --json` prints. */
export type Models = { model: string; buses: { bus: string }[] }[];

/** What someone at the machine sees. */
export interface Machine {
  /** In % of full speed. */
  speed: number;
  has_reference: boolean;
  leds: Led[];
}

/** A model and its master, on a clock that the caller winds. */
export class Bench {
  readonly #bench: CoreBench;

  private constructor(bench: CoreBench) {
    this.#bench = bench;
  }

  static async open(core: CoreWithModels, { model, bus }: BenchSetup, options: AnalysisOptions) {
    const bench = new core.Bench();
    const refusal = bench.load(await toCoreOptions(options)) || bench.start(model, bus);
    if (refusal) {
      bench.delete();
      throw new RefusedOptions(refusal);
    }
    return new Bench(bench);
  }

  models(): Models {
    return parse(this.#bench.models());
  }

  /** `bytes` continue the capture of the run. */
  runUntil(seconds: number) {
    const bytes = this.#bench.runUntil(seconds);
    return { bytes, machine: parse<Machine>(this.#bench.machine()) };
  }

  /** Takes a step of a scenario, now. Gives the reason if it cannot be taken. */
  take(action: string, value = 0): string {
    return this.#bench.take(action, value);
  }

  close(): void {
    this.#bench.delete();
  }
}
