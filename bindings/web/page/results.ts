// Asks the compiler about a state, and shows what it says. Compiling, running and filtering have a
// worker each, so that a slow script or a large table never holds up the errors and the bytecode.

import type { Editor } from "./editor/editor.ts";
import { Channel, type Wait } from "./engine/channel.ts";
import type { Results as Of } from "./engine/jobs.ts";
import type { Filtered } from "./engine/protocol.ts";
import { isExampleTable } from "./model/examples.ts";
import { jobsFor } from "./model/jobs.ts";
import type { State } from "./model/state.ts";
import { byId, setChildren } from "./panes/dom.ts";
import type { Fields } from "./panes/fields.ts";
import { showGraph } from "./panes/graph.ts";
import { showListing } from "./panes/listing.ts";
import { messageList } from "./panes/messages.ts";
import { showResult, showVerdict } from "./panes/result.ts";
import { showRows, showRowsSummary } from "./panes/rows.ts";

const NO_CODE = { problems: [], code: null, drawing: null };
const NO_TESTS = { printed: [], tests: [], testCount: 0 };
const NO_ROWS = { headings: [], hiddenColumns: 0, rows: [], passed: 0, failed: 0, warnings: [] };

export class Results {
  readonly #editor: Editor;
  readonly #fields: Fields;
  readonly #compiling: Channel<Of["compile"]>;
  readonly #running: Channel<Of["run"]>;
  readonly #filtering: Channel<Of["filter"]>;
  /** The result that each group of parts shows, as JSON. */
  readonly #shown = new Map<string, string>();
  /** What is shown comes from an earlier form of the same source. */
  #isEdited = false;
  #hasExampleTable = false;

  constructor(module: WebAssembly.Module, editor: Editor, fields: Fields) {
    this.#editor = editor;
    this.#fields = fields;
    this.#compiling = new Channel(module, {
      waiting: waitingIn("code-pane"),
      done: (compiled) => this.#showCompiled(compiled),
      stopped: (why) => this.#showCompiled({ ...NO_CODE, problems: [why] }),
    });
    this.#running = new Channel(module, {
      waiting: waitingIn("result-pane"),
      done: (ran) => this.#showRan(ran),
      stopped: (error) => this.#showRan({ ...NO_TESTS, ending: { error } }),
    });
    this.#filtering = new Channel(module, {
      waiting: waitingIn("table-pane"),
      done: (filtered) => this.#showFiltered(filtered),
      stopped: (error) => this.#showFiltered({ ...NO_ROWS, error }),
    });
  }

  show(state: State, cause: "edited" | "opened"): void {
    const { compile, run, filter } = jobsFor(state);
    this.#compiling.ask(compile);
    this.#running.ask(run);
    this.#filtering.ask(filter);
    // A pane with nothing to ask is emptied, not dimmed.
    this.#isEdited = false;
    if (compile === null) this.#showCompiled(NO_CODE);
    if (run === null) this.#showRan(null);
    if (filter === null) this.#showFiltered(null);
    this.#isEdited = cause === "edited";
    this.#hasExampleTable = isExampleTable(state.table);
  }

  #showCompiled({ problems, code, drawing }: Of["compile"]): void {
    this.#editor.underline(problems);
    setChildren(byId("problems", HTMLElement), messageList(problems, this.#editor));
    if (this.#keepsOld(code, "code-summary", "listing", "linked", "graph")) return;
    showListing(code);
    showGraph(code, drawing);
    this.#fields.showVariables(code);
  }

  #showRan(ran: Of["run"]): void {
    showVerdict(ran);
    if (!this.#keepsOld(ran, "result")) showResult(ran, this.#editor);
  }

  #showFiltered(filtered: Of["filter"]): void {
    showRowsSummary(filtered);
    const rows = this.#hasExampleTable && filtered ? excused(filtered) : filtered;
    if (!this.#keepsOld(rows, "rows")) showRows(rows, this.#editor);
  }

  /**
   * Whether these parts stay as they are. They do if nothing changed, which keeps their scrolling.
   * And half-typed source seldom compiles: they then stay dimmed, so that nothing jumps.
   */
  #keepsOld(result: object | null, ...parts: string[]): boolean {
    const isStale = result === null && this.#isEdited;
    for (const part of parts) byId(part, HTMLElement).inert = isStale;
    const [key, json] = [parts.join(), JSON.stringify(result)];
    if (isStale || this.#shown.get(key) === json) return true;
    this.#shown.set(key, json);
    return false;
  }
}

/** Only a long wait is shown, so that typing makes nothing flicker. */
function waitingIn(id: string): (wait: Wait) => void {
  const pane = byId(id, HTMLElement);
  return (wait) => {
    pane.setAttribute("aria-busy", `${wait !== "none"}`);
    pane.classList.toggle("slow", wait === "long");
  };
}

/** Whoever types over an example is not at fault if its table no longer fits. */
function excused(filtered: Filtered): Filtered {
  if (filtered.error === null || filtered.rows.length > 0) return filtered;
  const help = "this table came with an example: paste or drop your own, or clear it";
  return { ...filtered, error: { ...filtered.error, severity: "note", help } };
}
