// The field for the source, with the compiler's marks in it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Message, Span } from "../engine/protocol.ts";
import type { Dialect, State } from "../model/state.ts";
import { colours } from "./colours.ts";
import { theme } from "./theme.ts";

/** Marks a change that the page made, and so knows of. */
const fromPage = Annotation.define<true>();

const pointAt = StateEffect.define<Span | null>();

const pointed = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((it) => it.is(pointAt));
    if (effect === undefined) return docChanged ? Decoration.none : marks;
    if (effect.value === null || effect.value.from === effect.value.to) return Decoration.none;
    const mark = Decoration.mark({ class: "cm-pointed" });
    return Decoration.set(mark.range(effect.value.from, effect.value.to));
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** Left to the browser, typing over a selection makes inline styles, which the page's policy forbids. */
const typingOver = EditorView.domEventHandlers({
  beforeinput({ inputType, data, cancelable }, view) {
    const isPlain = inputType === "insertText" && cancelable && data !== null;
    if (!isPlain || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});

export class Editor {
  readonly #view: EditorView;
  readonly #colours = new Compartment();
  #dialect: Dialect | undefined;

  constructor(host: HTMLElement, onEdit: (source: string) => void) {
    // In a shadow tree CodeMirror needs no `<style>`, which the page's policy forbids.
    const root = host.attachShadow({ mode: "open" });
    this.#view = new EditorView({
      root,
      parent: root,
      extensions: [
        lineNumbers(),
        history(),
        highlightSpecialChars(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        placeholder("Type here, or pick an example"),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Source" }),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          const isTyped = docChanged && !transactions.some((it) => it.annotation(fromPage));
          if (isTyped) onEdit(state.doc.toString());
        }),
        this.#colours.of([]),
        typingOver,
        pointed,
        theme,
      ],
    });
  }

  show({ dialect, source }: State): void {
    const view = this.#view;
    if (source !== view.state.doc.toString()) {
      const changes = { from: 0, to: view.state.doc.length, insert: source };
      view.dispatch({ changes, annotations: fromPage.of(true) });
    }
    if (dialect !== this.#dialect) {
      this.#dialect = dialect;
      view.dispatch({ effects: this.#colours.reconfigure(colours(dialect)) });
    }
  }

  underline(problems: Message[]): void {
    const diagnostics = problems.flatMap(({ severity, text, span }): Diagnostic[] =>
      span === null || severity === "note"
        ? []
        : [{ ...this.#within(span), severity, message: text }],
    );
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  mark(span: Span | null): void {
    this.#view.dispatch({ effects: pointAt.of(span && this.#within(span)) });
  }

  /** The text of a span that is scrolled out of sight, in the editor or with it. */
  unseenText(span: Span): string | null {
    const { from, to } = this.#within(span);
    const start = this.#view.coordsAtPos(from);
    const { top, bottom } = this.#view.scrollDOM.getBoundingClientRect();
    const isSeen =
      start && start.top >= Math.max(top, 0) && start.bottom <= Math.min(bottom, innerHeight);
    return isSeen ? null : this.#view.state.sliceDoc(from, to);
  }

  select(span: Span): void {
    const { from, to } = this.#within(span);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  /** As in "2:14". The column counts characters, as the command does. */
  place(span: Span): string {
    const { from } = this.#within(span);
    const line = this.#view.state.doc.lineAt(from);
    return `${line.number}:${[...line.text.slice(0, from - line.from)].length + 1}`;
  }

  /** A span may be of an earlier and longer source. */
  #within({ from, to }: Span): Span {
    const { length } = this.#view.state.doc;
    return { from: Math.min(from, length), to: Math.min(to, length) };
  }
}
