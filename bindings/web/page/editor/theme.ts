// The editor's look. It lives in a shadow tree, which takes only the variables of the page's styles.

import { EditorView } from "@codemirror/view";

function underlined(colour: string) {
  return {
    backgroundImage: "none",
    textDecoration: `underline wavy var(${colour}) 1.5px`,
    textDecorationSkipInk: "none",
    textUnderlineOffset: "4px",
  };
}

export const theme = EditorView.theme({
  "&": { fontSize: "var(--source-size)", maxHeight: "26rem" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "10px 0", minHeight: "3.2rem", caretColor: "var(--text)" },
  ".cm-line": { padding: "0 12px 0 6px" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--faint)" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 6px 0 12px" },
  ".cm-placeholder": { color: "var(--faint)" },
  ".cm-comment": { color: "var(--faint)" },
  ".cm-variable": { color: "var(--variable)" },
  ".cm-string": { color: "var(--yes)" },
  ".cm-keyword": { color: "var(--accent)", fontWeight: "600" },
  ".cm-number": { color: "var(--number)" },
  ".cm-pointed": { background: "var(--mark)", borderRadius: "3px", padding: "2px 0" },
  ".cm-lintRange-error": underlined("--no"),
  ".cm-lintRange-warning": underlined("--warning"),
  ".cm-tooltip": {
    background: "var(--surface)",
    border: "1px solid var(--line)",
    fontFamily: "var(--sans)",
    fontSize: "0.8125rem",
  },
});
