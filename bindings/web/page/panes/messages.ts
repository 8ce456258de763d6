// Errors and warnings, as a list.

import type { Message, Span } from "../engine/protocol.ts";
import { type Child, html } from "./dom.ts";
import { standsFor } from "./pointing.ts";

/** The editor, as far as a message needs it. */
export interface Source {
  place(span: Span): string;
  select(span: Span): void;
}

export function messageList(messages: Message[], source: Source): HTMLElement | null {
  if (messages.length === 0) return null;
  return html("ul", { class: "messages" }, ...messages.map((it) => item(it, source)));
}

function item({ severity, text, help, span }: Message, source: Source): HTMLElement {
  const [headline = "", ...rest] = text.trimEnd().split("\n");
  return html(
    "li",
    { class: severity, ...standsFor(span) },
    html("strong", {}, severity),
    html(
      "div",
      {},
      html("p", {}, ...withCode(headline)),
      rest.length > 0 && html("pre", { tabindex: 0 }, rest.join("\n")),
      help !== null && html("p", { class: "help" }, ...withCode(help)),
    ),
    span && placeButton(span, source),
  );
}

function placeButton(span: Span, source: Source): HTMLElement {
  const attributes = { type: "button", class: "place", title: "Go to this line and column" };
  const button = html("button", attributes, source.place(span));
  button.addEventListener("click", () => source.select(span));
  return button;
}

/** Sets what stands in back quotes as code. If they do not plainly pair up, all are shown. */
export function withCode(text: string): Child[] {
  const parts = text.split("`");
  if (parts.length % 2 === 0 || text.includes("``")) return [text];
  return parts.map((part, index) => (index % 2 === 0 ? part : html("code", {}, part)));
}
