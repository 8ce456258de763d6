// What the page and a worker say to each other.

import type { Drawing } from "./geometry.ts";
import type { Compiled, Replies, Request } from "./protocol.ts";

export interface Job {
  request: Request;
  table?: Uint8Array;
}

/** The graph is laid out in the worker too, since that can take long. */
export interface Results extends Replies {
  compile: Compiled & { drawing: Drawing | null };
}

export type ToWorker = Job & { module: WebAssembly.Module };

export type FromWorker =
  | { kind: "started" }
  | { kind: "done"; result: Results[keyof Results] }
  | { kind: "trapped"; cause: string };
