// Asks the page's own worker and WebAssembly many things at once, past the panes.

import type { Page } from "@playwright/test";
import type { FromWorker, Results } from "../page/engine/jobs.ts";
import type { Message, Request } from "../page/engine/protocol.ts";
import { test as base } from "./playground.ts";

export interface Question extends Pick<Request, "task" | "dialect" | "source"> {
  mode?: Request["mode"];
  /** The options. */
  words: string[];
  table?: number[];
}

export interface Answer<Result> {
  /** Those of compiling the same source. */
  problems: Message[];
  result: Result;
}

type Ask = <Result>(questions: Question[]) => Promise<Answer<Result>[]>;

export const test = base.extend<{ ask: Ask }>({
  // The policy lets only the page itself start a worker.
  bypassCSP: true,

  ask: async ({ playground, page }, use) => {
    await page.addInitScript(keepModule);
    await playground.open();
    await use((questions) => ask(page, questions));
  },
});

function keepModule(): void {
  const { compile } = WebAssembly;
  WebAssembly.compile = async (bytes) =>
    Object.assign(window, { module: await compile(bytes) }).module;
}

function ask<Result>(page: Page, questions: Question[]): Promise<Answer<Result>[]> {
  const quoted = (word: string) => `'${word.replaceAll("'", String.raw`'\''`)}'`;
  const jobs = questions.map(({ task, dialect, source, mode = "condition", words, table = [] }) => {
    const fixed = { optimize: true, values: [], now: [2024, 2, 4, 7, 8, 9, 0], seed: 1 };
    const options = words.map(quoted).join(" ");
    return { request: { task, dialect, source, mode, options, ...fixed } satisfies Request, table };
  });
  return page.evaluate(async (jobs) => {
    const { module } = window as unknown as { module: WebAssembly.Module };
    const worker = new Worker("worker.js", { type: "module" });
    const work = <Done>(request: Request, table: number[]) =>
      new Promise<Done>((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
          if (data.kind === "done") resolve(data.result as Done);
          if (data.kind === "trapped") reject(new Error(`${data.cause}: ${request.source}`));
        };
        worker.postMessage({ module, request, table: Uint8Array.from(table) });
      });
    const answers = [];
    for (const { request, table } of jobs) {
      const compiling = { ...request, task: { kind: "compile" as const } };
      const { problems } = await work<Results["compile"]>(compiling, []);
      answers.push({ problems, result: await work<Result>(request, table) });
    }
    return answers;
  }, jobs);
}
