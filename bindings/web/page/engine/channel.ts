// One worker, which works on the latest job only and is replaced whenever it will not do.

import type { FromWorker, Job, ToWorker } from "./jobs.ts";
import { startWorker } from "./load.ts";
import type { Message } from "./protocol.ts";

const TIME_LIMIT_SECONDS = 5;

/** How long a job may keep a newer one waiting. Less would restart the worker all the time. */
const PATIENCE_MILLISECONDS = 300;

export type Wait = "none" | "brief" | "long";

export interface Listener<Result> {
  /** Hears whether a result is still to come, and whether it is taking long. */
  waiting(wait: Wait): void;
  done(result: Result): void;
  stopped(why: Message): void;
}

export class Channel<Result> {
  readonly #module: WebAssembly.Module;
  readonly #listener: Listener<Result>;
  #worker: Worker | undefined;
  #phase: "idle" | "working" | "overdue" = "idle";
  /** The job that has outdated the current one. Null outdates it with none. */
  #next: Job | null | undefined;
  #timers: number[] = [];

  constructor(module: WebAssembly.Module, listener: Listener<Result>) {
    this.#module = module;
    this.#listener = listener;
  }

  /** The result of an earlier job is never delivered after this. */
  ask(job: Job | null): void {
    this.#next = job;
    this.#listener.waiting(job === null ? "none" : "brief");
    if (this.#phase === "overdue") this.#endWorker();
    if (this.#phase !== "working") this.#finish();
  }

  #start(job: Job): void {
    this.#phase = "working";
    if (this.#worker === undefined) {
      this.#worker = startWorker();
      this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#hear(data);
      this.#worker.onerror = () =>
        this.#stop("the compiler's worker did not start", "check the connection, and reload");
    }
    this.#worker.postMessage({ ...job, module: this.#module } satisfies ToWorker);
  }

  #hear(message: FromWorker): void {
    if (message.kind === "started") {
      this.#timers = [
        window.setTimeout(() => this.#losePatience(), PATIENCE_MILLISECONDS),
        window.setTimeout(() => this.#runOutOfTime(), 1000 * TIME_LIMIT_SECONDS),
      ];
    } else if (message.kind === "done") {
      this.#finish(() => this.#listener.done(message.result as Result));
    } else {
      this.#stop(
        `the compiler stopped, most likely for want of memory or stack (${message.cause})`,
        "the next edit starts it afresh",
      );
    }
  }

  #losePatience(): void {
    this.#phase = "overdue";
    this.#listener.waiting("long");
    if (this.#next !== undefined) this.ask(this.#next);
  }

  #runOutOfTime(): void {
    this.#stop(
      `this took more than ${TIME_LIMIT_SECONDS} seconds, so it was stopped`,
      "look for a loop that never ends; the `condc` command has no limit on time",
    );
  }

  #stop(text: string, help: string): void {
    this.#endWorker();
    this.#finish(() => this.#listener.stopped({ severity: "error", text, help, span: null }));
  }

  #endWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  /** Delivers the current job's outcome, unless that is outdated, and starts the next. */
  #finish(deliver?: () => void): void {
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
    const next = this.#next;
    this.#phase = "idle";
    this.#next = undefined;
    if (next === undefined) {
      deliver?.();
      this.#listener.waiting("none");
    } else if (next !== null) {
      this.#start(next);
    }
  }
}
