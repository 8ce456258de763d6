// Keeps the address bar and the state in step, and copies the link.

import { FIRST_EXAMPLE } from "./model/examples.ts";
import { DamagedLink, fromFragment, toFragment } from "./model/link.ts";
import type { State } from "./model/state.ts";
import { byId } from "./panes/dom.ts";
import { showNotice } from "./panes/notice.ts";

/** Browsers refuse an address that changes with each key. */
const DELAY_MILLISECONDS = 400;

export class Address {
  readonly #current: () => State;
  readonly #load: (state: State) => void;
  #timer: number | undefined;

  constructor(current: () => State, load: (state: State) => void) {
    this.#current = current;
    this.#load = load;
    addEventListener("hashchange", () => this.read());
    byId("copy-link", HTMLElement).addEventListener("click", () => void this.#copy());
  }

  read(): void {
    this.#cancelWrite();
    const fragment = location.hash.slice(1);
    try {
      this.#load(fragment === "" ? FIRST_EXAMPLE.state : fromFragment(fragment));
    } catch (error) {
      if (!(error instanceof DamagedLink)) throw error;
      this.#load(FIRST_EXAMPLE.state);
      showNotice(`This link is damaged: ${error.message}. An example is shown in its place.`);
    }
  }

  writeSoon(): void {
    this.#cancelWrite();
    this.#timer = window.setTimeout(() => this.#write(), DELAY_MILLISECONDS);
  }

  /** Makes the change in a new entry of the history. */
  advance(state: State): void {
    if (this.#timer !== undefined) this.#write();
    history.pushState(null, "", `#${toFragment(state) ?? ""}`);
    this.#load(state);
  }

  /** Says whether the state fits. If not, the address holds none of it rather than a part. */
  #write(): boolean {
    this.#cancelWrite();
    const fragment = toFragment(this.#current());
    history.replaceState(null, "", `#${fragment ?? ""}`);
    return fragment !== null;
  }

  #cancelWrite(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #copy(): Promise<void> {
    if (!this.#write()) {
      showNotice("This is too much for a link. Clear the table, or shorten the source.");
      return;
    }
    try {
      await navigator.clipboard.writeText(location.href);
    } catch {
      showNotice("The browser does not let this page copy. The link is in the address bar.");
      return;
    }
    const button = byId("copy-link", HTMLElement);
    button.textContent = "Copied";
    setTimeout(() => button.replaceChildren("Copy link"), 1500);
  }
}
