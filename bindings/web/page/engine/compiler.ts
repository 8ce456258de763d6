// The WebAssembly module, behind one call.

import type { Replies, Request, Task } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  condc_reserve(length: number): number;
  condc_respond(requestLength: number): number;
  condc_reply_length(): number;
}

export class Compiler {
  readonly #exports: Exports;

  constructor(instance: WebAssembly.Instance) {
    this.#exports = instance.exports as unknown as Exports;
  }

  /** If this throws, the module has trapped and must not be asked again. */
  ask<Kind extends Task["kind"]>(
    request: Request & { task: { kind: Kind } },
    table: Uint8Array = new Uint8Array(),
  ): Replies[Kind] {
    const { memory, condc_reserve, condc_respond, condc_reply_length } = this.#exports;
    const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    // A call may grow the memory, which leaves any earlier view of it empty.
    const start = condc_reserve(json.length + table.length);
    new Uint8Array(memory.buffer).set(json, start);
    new Uint8Array(memory.buffer).set(table, start + json.length);
    const replyStart = condc_respond(json.length);
    const bytes = new Uint8Array(memory.buffer, replyStart, condc_reply_length());
    const reply: { Ok: Replies[Kind] } | { Err: string } = JSON.parse(
      new TextDecoder().decode(bytes),
    );
    if ("Err" in reply) throw new Error(reply.Err);
    return reply.Ok;
  }
}

/** Half of a surrogate pair has no UTF-8. Its replacement is as long, so no place moves. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}
