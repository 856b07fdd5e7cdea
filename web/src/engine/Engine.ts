import { type Remote, wrap } from 'comlink';

import type { CaptureSession } from './CaptureSession';
import { EngineUnavailable, explainFailure, type Failure } from './failure';
import type { OpenSession } from './worker';

export type Question<Answer> = (session: Remote<CaptureSession>) => Promise<Answer>;

/**
 * One capture in a worker of its own. Ending the worker is both how reading is cancelled and how
 * memory is given back, which a WebAssembly module cannot do by itself.
 */
export class Engine {
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  readonly #session: Promise<Remote<CaptureSession>>;
  readonly #onFailure: (failure: Failure) => void;
  #closed = false;

  /** `onFailure` is called at most once, and the engine is then closed. */
  constructor(file: Blob, onFailure: (failure: Failure) => void) {
    this.#onFailure = onFailure;
    this.#worker.addEventListener('error', (event: Event) => {
      const crashed = event instanceof ErrorEvent;
      this.#fail(crashed ? event.message : new EngineUnavailable('its script did not load'));
    });
    this.#session = wrap<OpenSession>(this.#worker)(file);
  }

  /** A failure goes to `onFailure` and gives no answer, so no view has to handle one. */
  async ask<Answer>(question: Question<Answer>): Promise<Answer | undefined> {
    try {
      const answer = await question(await this.#session);
      return this.#closed ? undefined : answer;
    } catch (error) {
      this.#fail(error);
      return undefined;
    }
  }

  close(): void {
    this.#closed = true;
    this.#worker.terminate();
  }

  #fail(error: unknown): void {
    if (!this.#closed) {
      this.close();
      this.#onFailure(explainFailure(error));
    }
  }
}
