// Asks the compiler about a state, and shows what it says. Compiling, running and filtering have a
// worker each, so that a slow script or a large table never holds up the errors and the bytecode.

import { byId, setChildren } from "./dom.ts";
import type { Editor } from "./editor/editor.ts";
import { Channel } from "./engine/channel.ts";
import type { Job, Results as Of } from "./engine/jobs.ts";
import type { Message, Request, Task } from "./engine/protocol.ts";
import type { Fields } from "./panes/fields.ts";
import { showGraph } from "./panes/graph.ts";
import { showListing } from "./panes/listing.ts";
import { messageList } from "./panes/messages.ts";
import { showResult } from "./panes/result.ts";
import { showRows } from "./panes/rows.ts";
import type { State } from "./state.ts";

const NO_TESTS = { printed: [], tests: [], testCount: 0 };
const NO_ROWS = { headings: [], hiddenColumns: 0, rows: [], passed: 0, failed: 0, warnings: [] };

export class Results {
  readonly #editor: Editor;
  readonly #fields: Fields;
  readonly #compiling: Channel<Of["compile"]>;
  readonly #running: Channel<Of["run"]>;
  readonly #filtering: Channel<Of["filter"]>;
  #isBlank = false;
  /** What is shown comes from an earlier form of the same source. */
  #isEdited = false;

  constructor(module: WebAssembly.Module, editor: Editor, fields: Fields) {
    this.#editor = editor;
    this.#fields = fields;
    this.#compiling = new Channel(module, {
      busy: busyIn("code-pane"),
      done: (compiled) => this.#showCompiled(compiled),
      stopped: (why) => this.#showCompiled({ problems: [why], code: null, drawing: null }),
    });
    this.#running = new Channel(module, {
      busy: busyIn("result-pane"),
      done: (ran) => showResult(ran, editor),
      stopped: (error) => showResult({ ...NO_TESTS, ending: { error } }, editor),
    });
    this.#filtering = new Channel(module, {
      busy: busyIn("table-pane"),
      done: (filtered) => showRows(filtered, editor),
      stopped: (error) => showRows({ ...NO_ROWS, error }, editor),
    });
  }

  show(state: State, cause: "edited" | "opened"): void {
    this.#isBlank = state.source.trim() === "";
    this.#isEdited = cause === "edited";
    const [run, filter] = this.#isBlank
      ? [null, null]
      : [job(state, { kind: "run" }), sifting(state)];
    this.#compiling.ask(this.#isBlank ? null : job(state, { kind: "compile" }));
    this.#running.ask(run);
    this.#filtering.ask(filter);
    if (this.#isBlank) this.#showCompiled({ problems: [], code: null, drawing: null });
    if (run === null) showResult(null, this.#editor);
    if (filter === null) showRows(null, this.#editor);
  }

  /** Half-typed source seldom compiles. The latest code then stays, dimmed, so that nothing jumps. */
  #showCompiled({ problems, code, drawing }: Of["compile"]): void {
    this.#showProblems(problems);
    const isStale = code === null && this.#isEdited && !this.#isBlank;
    for (const part of document.querySelectorAll<HTMLElement>(".compiled")) part.inert = isStale;
    if (isStale) return;
    showListing(code);
    showGraph(code, drawing);
    this.#fields.showVariables(code);
  }

  #showProblems(problems: Message[]): void {
    this.#editor.underline(problems);
    setChildren(byId("problems", HTMLElement), messageList(problems, this.#editor));
  }
}

function busyIn(pane: string): (isBusy: boolean) => void {
  return (isBusy) => byId(pane, HTMLElement).setAttribute("aria-busy", `${isBusy}`);
}

function sifting(state: State): Job | null {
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
