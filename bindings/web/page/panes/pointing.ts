// Pointing, by mouse, finger or keyboard, at whatever stands for a part of the source.

import type { Span } from "../engine/protocol.ts";

/** The attributes that make an element stand for this part of the source. */
export function standsFor(span: Span | null): { "data-span"?: string } {
  return span === null ? {} : { "data-span": `${span.from}-${span.to}` };
}

/** Lights up all that stands for the part that is pointed at, and has `mark` mark the part itself. */
export function followPointing(mark: (span: Span | null) => void): void {
  let current: string | undefined;
  const point = (target: EventTarget | null) => {
    const element = target instanceof Element ? target.closest("[data-span]") : null;
    const key = element?.getAttribute("data-span") ?? undefined;
    if (key === undefined && current === undefined) return;
    current = key;
    for (const lit of document.querySelectorAll(".pointed")) lit.classList.remove("pointed");
    for (const twin of document.querySelectorAll(`[data-span="${key}"]`)) {
      twin.classList.add("pointed");
    }
    const [from, to] = key?.split("-").map(Number) ?? [];
    mark(from === undefined || to === undefined ? null : { from, to });
  };
  document.addEventListener("pointerover", ({ target }) => point(target));
  document.addEventListener("focusin", ({ target }) => point(target));
}

/** Makes a list one stop of the Tab key, in which the arrow keys, Home and End move. */
export function withArrowKeys<List extends HTMLElement>(list: List): List {
  const items = [...list.children].filter((item) => item instanceof HTMLElement);
  const makeStop = (stop: unknown) => {
    for (const item of items) item.tabIndex = item === stop ? 0 : -1;
  };
  makeStop(items[0]);
  list.addEventListener("focusin", ({ target }) => makeStop(target));
  list.addEventListener("keydown", (event) => {
    const at = items.findIndex((item) => item.tabIndex === 0);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: items.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    items[to]?.focus();
  });
  return list;
}
