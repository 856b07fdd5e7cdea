import { CaptureSession } from './CaptureSession';
import { type Core, type OrRefusal, parse } from './core';
import type { Decoding, Typed } from './decoding';
import { RefusedOptions } from './failure';
import { type AnalysisOptions, toCoreOptions } from './options';

/** What can be said about a capture. */
export interface Choices {
  /** One for each bus of a model. */
  models: { model: string; name: string; bus: string; telegrams: { name: string }[] }[];
  profiles: { id: string; title: string }[];
  buses: { id: string; title: string }[];
  settings: { name: string; hint: string; help: string }[];
}

/** What the core answers without a capture. */
export class Reference {
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  /** With the models of the description files, unless one of those is wrong. */
  async choices(options: AnalysisOptions): Promise<Choices> {
    const choices = parse<OrRefusal<Choices>>(this.#core.choices(await toCoreOptions(options)));
    return 'refusal' in choices ? this.choices({}) : choices;
  }

  async decode(options: AnalysisOptions, typed: Typed): Promise<OrRefusal<Decoding>> {
    return parse(this.#core.decode(await toCoreOptions(options), typed));
  }

  /** What is wrong with the options; empty if nothing is. */
  async check(options: AnalysisOptions): Promise<string> {
    try {
      (await CaptureSession.open(this.#core, options)).close();
      return '';
    } catch (error) {
      if (error instanceof RefusedOptions) {
        return error.message;
      }
      throw error;
    }
  }
}
