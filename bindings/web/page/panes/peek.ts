// Shows the source that is pointed at while its mark in the editor is out of sight.

import { byId } from "./dom.ts";

const LONGEST = 120;

export function showPeek(source: string | null): void {
  const isLong = source !== null && source.length > LONGEST;
  byId("peek", HTMLElement).textContent = isLong ? `${source.slice(0, LONGEST)}…` : source;
}
