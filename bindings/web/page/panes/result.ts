// A condition's answer and its reasons, or what a script prints.

import type { Ran, Test } from "../engine/protocol.ts";
import { byId, type Child, counted, hint, html, setChildren } from "./dom.ts";
import { messageList, type Source } from "./messages.ts";
import { standsFor, withArrowKeys } from "./pointing.ts";

export function showVerdict(ran: Ran | null): void {
  const [text, look] = verdict(ran);
  const badge = byId("verdict", HTMLElement);
  badge.textContent = text;
  badge.className = `badge ${look}`;
}

export function showResult(ran: Ran | null, source: Source): void {
  const pane = byId("result", HTMLElement);
  if (ran === null) {
    setChildren(pane, hint("Nothing runs until the source compiles."));
    return;
  }
  const { ending, printed, tests, testCount } = ran;
  const pieces = printed.map(([channel, text]) => html("span", { class: channel }, text));
  setChildren(
    pane,
    tests.length > 0 &&
      withArrowKeys(html("ol", { class: "tests", "aria-label": "Tests" }, ...tests.map(testRow))),
    testCount > tests.length && hint(`And ${counted(testCount - tests.length, "more test")}.`),
    pieces.length > 0 && html("pre", { class: "printed", tabindex: 0 }, ...pieces),
    pieces.length === 0 && "status" in ending && hint("The script printed nothing."),
    "error" in ending && messageList([ending.error], source),
  );
}

function verdict(ran: Ran | null): [text: string, look: string] {
  if (ran === null) return ["", ""];
  const { ending } = ran;
  if ("answer" in ending) return [`${ending.answer}`, `${ending.answer}`];
  if ("status" in ending) return [`exit status ${ending.status}`, `${ending.status === 0}`];
  return ["error", "error"];
}

function testRow({ source, span, operands, outcome }: Test): HTMLElement {
  const name = `${outcome ?? "skipped"}`;
  return html(
    "li",
    { class: name, ...standsFor(span) },
    html("span", { class: "outcome" }, name),
    html("code", {}, source),
    html("span", { class: "values" }, operands.length > 0 && "with ", ...operands.map(operand)),
  );
}

function operand(text: string | null): Child {
  return text ? html("samp", {}, text) : html("i", {}, text === null ? "unset" : "empty");
}
