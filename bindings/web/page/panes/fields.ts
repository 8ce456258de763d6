// A field for each variable.

import type { Code, Field } from "../engine/protocol.ts";
import type { State } from "../model/state.ts";
import { byId, counted, hint, html, setChildren, setValue } from "./dom.ts";

type Values = State["values"];

interface Row {
  field: Field;
  input: HTMLInputElement;
  unset: HTMLButtonElement;
}

export class Fields {
  readonly #onChange: (values: Values) => void;
  #values: Values = new Map();
  #rows: Row[] = [];
  #shape = "";

  constructor(onChange: (values: Values) => void) {
    this.#onChange = onChange;
  }

  /** The elements stay as long as the variables do, so that typing in one keeps its focus. */
  showVariables(code: Code | null): void {
    const shape = JSON.stringify([code?.fields, code?.variableCount]);
    if (shape === this.#shape) return;
    this.#shape = shape;
    this.#rows = code?.fields.map((field, index) => this.#row(field, `variable-${index}`)) ?? [];
    const unshown = (code?.variableCount ?? 0) - this.#rows.length;
    setChildren(
      byId("fields", HTMLElement),
      ...this.#rows.map(laidOut),
      this.#rows.length === 0 && hint("Each variable of the source gets a field here."),
      unshown > 0 && hint(`And ${counted(unshown, "more variable")}, which -v can set.`),
    );
    this.showValues(this.#values);
  }

  showValues(values: Values): void {
    this.#values = values;
    for (const { field, input, unset } of this.#rows) {
      const text = values.get(field.key);
      setValue(input, text ?? "");
      input.placeholder = text === undefined ? field.otherwise : "empty text";
      unset.hidden = text === undefined;
    }
  }

  #row(field: Field, id: string): Row {
    const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
    const input = html("input", { id, type: "text", ...plain });
    input.addEventListener("input", () =>
      this.#onChange(new Map(this.#values).set(field.key, input.value)),
    );
    const label = `Unset ${field.name}`;
    const unset = html("button", { type: "button", "aria-label": label, title: label }, "×");
    unset.addEventListener("click", () => {
      this.#onChange(new Map([...this.#values].filter(([key]) => key !== field.key)));
      input.focus();
    });
    return { field, input, unset };
  }
}

function laidOut({ field, input, unset }: Row): HTMLElement {
  return html(
    "div",
    { class: "field" },
    html("label", { for: input.id, title: field.name }, field.name),
    field.type !== null && html("span", { class: "type" }, field.type),
    input,
    unset,
  );
}
