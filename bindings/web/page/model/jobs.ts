// What a state asks of the compiler.

import type { Job } from "../engine/jobs.ts";
import type { Request, Task } from "../engine/protocol.ts";
import type { State } from "./state.ts";

/** A job is null if there is nothing to do it on. */
export function jobsFor(state: State): Record<Task["kind"], Job | null> {
  if (state.source.trim() === "") return { compile: null, run: null, filter: null };
  return {
    compile: job(state, { kind: "compile" }),
    run: job(state, { kind: "run" }),
    filter: filtering(state),
  };
}

function filtering(state: State): Job | null {
  const { table, mode } = state;
  if (mode === "script" || (typeof table === "string" && table.trim() === "")) return null;
  const { name, bytes } =
    typeof table === "string" ? { name: "table", bytes: new TextEncoder().encode(table) } : table;
  return { ...job(state, { kind: "filter", name }), table: bytes };
}

function job({ dialect, mode, source, options, optimize, values }: State, task: Task): Job {
  const seed = Math.floor(Math.random() * 2 ** 32);
  const settings = { dialect, mode, source, options, optimize };
  return { request: { task, ...settings, values: [...values], now: localTime(), seed } };
}

function localTime(): Request["now"] {
  const now = new Date();
  const time = [now.getHours(), now.getMinutes(), now.getSeconds(), now.getMilliseconds() * 1e6];
  return [now.getFullYear(), now.getMonth() + 1, now.getDate(), ...time];
}
