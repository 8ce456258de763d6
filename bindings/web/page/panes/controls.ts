// The choices of dialect, mode and example, and the compiler's options.

import { EXAMPLES, exampleOf, switched } from "../model/examples.ts";
import { DIALECTS, isKeyOf, MODES, type State } from "../model/state.ts";
import { byId, html, setChildren, setValue } from "./dom.ts";

export interface Store {
  current(): State;
  edit(change: Partial<State>): void;
  /** Replaces the state in a way that the browser's Back undoes. */
  open(state: State): void;
}

export class Controls {
  readonly #examples = byId("examples", HTMLSelectElement);
  readonly #options = byId("options", HTMLInputElement);
  readonly #optimize = byId("optimize", HTMLInputElement);

  constructor(store: Store) {
    offer("dialect", DIALECTS, (dialect) => store.open(switched(store.current(), { dialect })));
    offer("mode", MODES, (mode) => store.open(switched(store.current(), { mode })));

    this.#examples.append(...Object.entries(DIALECTS).map(exampleGroup));
    this.#examples.addEventListener("change", () => {
      const example = EXAMPLES[Number(this.#examples.value)];
      if (example !== undefined) store.open(example.state);
    });
    this.#options.addEventListener("input", () => store.edit({ options: this.#options.value }));
    this.#optimize.addEventListener("change", () =>
      store.edit({ optimize: this.#optimize.checked }),
    );
  }

  show(state: State): void {
    byId(`dialect-${state.dialect}`, HTMLInputElement).checked = true;
    byId(`mode-${state.mode}`, HTMLInputElement).checked = true;
    const example = exampleOf(state);
    this.#examples.value = example === undefined ? "" : `${EXAMPLES.indexOf(example)}`;
    setValue(this.#options, state.options);
    this.#optimize.checked = state.optimize;
    document.body.dataset.mode = state.mode;
  }
}

function offer<Titles extends Record<string, string>>(
  name: string,
  titles: Titles,
  onChoice: (choice: keyof Titles) => void,
): void {
  const radio = ([value, title]: [string, string]) => {
    const input = html("input", { type: "radio", name, id: `${name}-${value}` });
    input.addEventListener("change", () => isKeyOf(titles, value) && onChoice(value));
    return html("label", {}, input, title);
  };
  setChildren(byId(name, HTMLElement), ...Object.entries(titles).map(radio));
}

function exampleGroup([dialect, label]: [string, string]): HTMLElement {
  const options = EXAMPLES.map(
    ({ title, state }, value) =>
      state.dialect === dialect &&
      html("option", { value }, state.mode === "script" ? `Script: ${title}` : title),
  );
  return html("optgroup", { label }, ...options);
}
