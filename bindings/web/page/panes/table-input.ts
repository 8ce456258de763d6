// The ways in for a table: typing, pasting, choosing a file, and dropping one on the page.

import type { State } from "../model/state.ts";
import { byId, counted, setValue } from "./dom.ts";
import { showNotice } from "./notice.ts";

const LARGEST_FILE_MEBIBYTES = 32;

/** A browser lays out all the text of a field at once, so a longer paste is taken as a file. */
const LONGEST_PASTE = 100_000;

export class TableInput {
  readonly #text = byId("table-text", HTMLTextAreaElement);
  readonly #clear = byId("table-clear", HTMLButtonElement);
  readonly #onChange: (table: State["table"]) => void;
  #isWanted = true;

  constructor(onChange: (table: State["table"]) => void) {
    this.#onChange = onChange;
    this.#text.addEventListener("input", () => onChange(this.#text.value));
    this.#text.addEventListener("paste", (event) => {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      if (pasted.length <= LONGEST_PASTE) return;
      event.preventDefault();
      void this.#take([new File([pasted], "pasted text")]);
    });
    this.#clear.addEventListener("click", () => {
      onChange("");
      this.#text.focus();
    });

    const chooser = byId("table-chooser", HTMLInputElement);
    byId("table-open", HTMLElement).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      void this.#take([...(chooser.files ?? [])]);
      // Otherwise choosing the same file again would go unnoticed.
      chooser.value = "";
    });
    this.#acceptDrops();
  }

  show({ table, mode }: State): void {
    this.#isWanted = mode === "condition";
    byId("table-pane", HTMLElement).hidden = !this.#isWanted;
    const isText = typeof table === "string";
    setValue(this.#text, isText ? table : "");
    this.#text.hidden = !isText;
    this.#clear.hidden = table === "";
    const file = isText ? "" : `${table.name}, ${counted(table.bytes.length, "byte")}`;
    byId("table-file", HTMLElement).textContent = file;
  }

  /** It listens ahead of the editor, which would take a file for source in UTF-8. */
  #acceptDrops(): void {
    const listen = (type: "dragover" | "dragleave" | "drop") => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") void this.#take([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { capture: true });
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) listen(type);
  }

  async #take([file, ...others]: File[]): Promise<void> {
    if (file === undefined) return;
    const refuse = (why: string) => showNotice(`\`${file.name}\` was not opened: ${why}.`);
    if (!this.#isWanted) {
      refuse("a script has no files, and only a condition reads a table");
    } else if (others.length > 0) {
      refuse("the playground takes one file at a time");
    } else if (file.size > LARGEST_FILE_MEBIBYTES << 20) {
      refuse(`it is over ${LARGEST_FILE_MEBIBYTES} MiB. \`condc filter\` reads files of any size`);
    } else {
      await file.arrayBuffer().then(
        (buffer) => this.#onChange({ name: file.name, bytes: new Uint8Array(buffer) }),
        () => refuse("the browser could not read it"),
      );
    }
  }
}
