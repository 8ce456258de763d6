// The bytecode, one instruction a row.

import type { Code, Instruction } from "../engine/protocol.ts";
import { byId, counted, hint, html, setChildren } from "./dom.ts";
import { standsFor, withArrowKeys } from "./pointing.ts";

export function showListing(code: Code | null): void {
  byId("code-summary", HTMLElement).textContent = code?.summary ?? "";
  byId("linked", HTMLElement).hidden = !code?.linked;
  byId("linked-text", HTMLElement).textContent = code?.linked ?? "";
  const pane = byId("listing", HTMLElement);
  if (code === null) {
    setChildren(pane, hint("The bytecode appears here once the source compiles."));
    return;
  }
  const unlisted = code.instructionCount - code.instructions.length;
  const rows = html("ol", { "aria-label": "Instructions" }, ...code.instructions.map(row));
  setChildren(
    pane,
    withArrowKeys(rows),
    unlisted > 0 && hint(`And ${counted(unlisted, "more instruction")}.`),
  );
}

function row({ offset, mnemonic, operands, jumps, span }: Instruction): HTMLElement {
  const jump = ({ name, offset }: Instruction["jumps"][number]) =>
    html("span", { class: `jump ${name}` }, `${name} ${offset}`);
  return html(
    "li",
    standsFor(span),
    html("span", { class: "offset" }, offset),
    html("span", { class: "mnemonic" }, mnemonic),
    html("span", { class: "operands" }, operands),
    html("span", { class: "jumps" }, ...jumps.map(jump)),
  );
}
