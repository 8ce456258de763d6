// The rows of a table, and which of them pass.

import type { Filtered } from "../engine/protocol.ts";
import { byId, counted, hint, html, setChildren } from "./dom.ts";
import { messageList, type Source } from "./messages.ts";

export function showRowsSummary(filtered: Filtered | null): void {
  byId("rows-summary", HTMLElement).textContent = filtered === null ? "" : summary(filtered);
}

export function showRows(filtered: Filtered | null, source: Source): void {
  const pane = byId("rows", HTMLElement);
  if (filtered === null) {
    setChildren(pane);
    return;
  }
  const { rows, passed, failed, hiddenColumns, warnings, error } = filtered;
  const unshown = passed + failed - rows.length;
  setChildren(
    pane,
    messageList(error === null ? warnings : [error, ...warnings], source),
    rows.length > 0 && html("div", { class: "grid", tabindex: 0 }, grid(filtered)),
    unshown > 0 &&
      hint(`These are the first rows of each kind, and ${counted(unshown, "more row")} follow.`),
    hiddenColumns > 0 && hint(`The table has ${counted(hiddenColumns, "more column")}.`),
  );
}

function summary({ passed, failed, error }: Filtered): string {
  if (error !== null && passed + failed === 0) return "";
  const share = `${passed.toLocaleString("en")} of ${counted(passed + failed, "row")}`;
  return `${share} ${passed === 1 ? "passes" : "pass"}${error === null ? "" : " before the error"}`;
}

function grid({ headings, rows }: Filtered): HTMLElement {
  const names = ["Line", "Passes", ...(headings.length > 0 ? headings : ["Row"])];
  const row = ({ line, cells, passes }: Filtered["rows"][number]) =>
    html(
      "tr",
      { class: passes ? "passes" : "fails" },
      html("th", { scope: "row" }, `${line}`),
      html("th", { scope: "row" }, passes ? "yes" : "no"),
      ...cells.map((cell) => html("td", {}, cell)),
    );
  return html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...names.map((name) => html("th", { scope: "col" }, name)))),
    html("tbody", {}, ...rows.map(row)),
  );
}
