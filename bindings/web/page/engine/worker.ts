// Runs the compiler off the page's thread, where the page can end it.

import { Compiler } from "./compiler.ts";
import type { FromWorker, Job, Results, ToWorker } from "./jobs.ts";
import { draw } from "./layout.ts";

let compiler: Compiler | undefined;

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    compiler ??= new Compiler(await WebAssembly.instantiate(data.module));
    tell({ kind: "started" });
    tell({ kind: "done", result: work(compiler, data) });
  } catch (error) {
    tell({ kind: "trapped", cause: error instanceof Error ? error.message : String(error) });
  }
});

function tell(message: FromWorker): void {
  postMessage(message);
}

function work(compiler: Compiler, { request, table }: Job): Results[keyof Results] {
  const { task } = request;
  if (task.kind !== "compile") return compiler.ask<"run" | "filter">({ ...request, task }, table);
  const compiled = compiler.ask<"compile">({ ...request, task });
  return { ...compiled, drawing: compiled.code && draw(compiled.code) };
}
