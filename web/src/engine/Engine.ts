import { type Remote, wrap } from 'comlink';

import type { CaptureSession } from './CaptureSession';
import { EngineUnavailable, explainFailure, type Failure } from './failure';
import { startWorker } from './startWorker';
import type { Services } from './worker';

export type Question<Answer, Service = CaptureSession> = (
  service: Remote<Service>,
) => Promise<Answer>;

export type OpenService<Service> = (services: Remote<Services>) => Promise<Remote<Service>>;

/**
 * One service of the core in a worker of its own. Ending the worker is both how reading is
 * cancelled and how memory is given back, which a WebAssembly module cannot do by itself.
 */
export class Engine<Service = CaptureSession> {
  readonly #worker = startWorker();
  readonly #service: Promise<Remote<Service>>;
  readonly #onFailure: (failure: Failure) => void;
  /** Ends the questions that are waiting, which a terminated worker would leave open for ever. */
  readonly #waiting = new Set<(answer: undefined) => void>();
  #closed = false;

  /** `onFailure` is called at most once, and the engine is then closed. */
  constructor(open: OpenService<Service>, onFailure: (failure: Failure) => void) {
    this.#onFailure = onFailure;
    this.#worker.addEventListener('error', (event: Event) => {
      const crashed = event instanceof ErrorEvent;
      this.#fail(crashed ? event.message : new EngineUnavailable('its script did not load'));
    });
    this.#service = open(wrap<Services>(this.#worker));
    this.#service.catch((error: unknown) => this.#fail(error));
  }

  /** A failure goes to `onFailure` and gives no answer, so no view has to handle one. */
  ask<Answer>(question: Question<Answer, Service>): Promise<Answer | undefined> {
    return new Promise((resolve) => {
      if (this.#closed) {
        resolve(undefined);
        return;
      }
      this.#waiting.add(resolve);
      void this.#service
        .then(question)
        .then(resolve, (error: unknown) => this.#fail(error))
        .finally(() => this.#waiting.delete(resolve));
    });
  }

  close(): void {
    this.#closed = true;
    this.#worker.terminate();
    this.#waiting.forEach((resolve) => resolve(undefined));
  }

  #fail(error: unknown): void {
    if (!this.#closed) {
      this.close();
      this.#onFailure(explainFailure(error));
    }
  }
}
