// Colours the source by the look of its words. Only the compiler says what they mean.

import type { Extension } from "@codemirror/state";
import {
  Decoration,
  type EditorView,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { Dialect } from "../model/state.ts";

type Kind = "comment" | "variable" | "string" | "keyword" | "number";

const NUMBER = /\b\d+(?:[.,]\d+)*\b/;

function words(list: string): string {
  return String.raw`\b(?:${list.replaceAll(" ", "|")})\b`;
}

const SHELL_WORDS = "if else not for in do goto call set echo exit exist defined errorlevel";
const SHELL_COMMENT = /^\s*(?:rem\b|::).*/;

/** The first kind that fits wins. A shell expands variables in quotes, so it has no strings. */
const LOOKS: Record<Dialect, Partial<Record<Kind, RegExp | string>>> = {
  tcc: {
    comment: SHELL_COMMENT,
    variable: /%@?\w+%?/,
    keyword: String.raw`\.(?:and|or|xor)\.|[=!][=~]|${words(
      `${SHELL_WORDS} iff then elseiff endiff enddo to while until forever gosub return switch case endswitch eq eqc ne lt le gt ge equ neq lss leq gtr geq`,
    )}`,
  },
  stx: {
    comment: /\/\/.*/,
    variable: /\$[#@&]?[a-z\d]+|[#@&][a-z\d]+/,
    keyword: String.raw`&&|\|\||[=!]R?[SN][IR]\b|[:=!]=|[<>]=?|${words(
      "if ifnot then else end while for to step do forever goto gosub exit cond and or set num int writelog",
    )}`,
  },
  datamine: {
    variable: /\$\w+#?/,
    string: /'[^'$]*'/,
    keyword: `![a-z]+|<>|[<>]=?|=|${words("then goto gosub let")}`,
  },
  dos9: {
    comment: SHELL_COMMENT,
    variable: /%%~?\w|%\w[^%\s]*%|!\w[^!\s]*!|%~?\d/,
    keyword: `==|${words(`${SHELL_WORDS} and or f?equ f?neq f?lss f?leq f?gtr f?geq`)}`,
  },
  golf: {
    comment: /\/\/.*/,
    string: /"(?:[^"\\]|\\.)*"/,
    keyword: words("[a-z]+-[a-z]+ and or equal contain every repeat use type true false"),
  },
};

export function colours(dialect: Dialect): Extension {
  const looks = Object.entries({ ...LOOKS[dialect], number: NUMBER });
  const groups = looks.map(([, look]) => `(${typeof look === "string" ? look : look.source})`);
  const marks = looks.map(([kind]) => Decoration.mark({ class: `cm-${kind}` }));
  const decorator = new MatchDecorator({
    regexp: new RegExp(groups.join("|"), "gi"),
    decoration: ([, ...found]) => marks[found.findIndex((text) => text !== undefined)] ?? null,
  });
  const plugin = (view: EditorView) => ({
    decorations: decorator.createDeco(view),
    update(update: ViewUpdate) {
      this.decorations = decorator.updateDeco(update, this.decorations);
    },
  });
  return ViewPlugin.define(plugin, { decorations: ({ decorations }) => decorations });
}
