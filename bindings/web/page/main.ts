// Holds the state, and joins the parts of the page. Each change flows from here to all of them.

import { Address } from "./address.ts";
import { Editor } from "./editor/editor.ts";
import { loadModule } from "./engine/load.ts";
import { FIRST_EXAMPLE } from "./model/examples.ts";
import type { State } from "./model/state.ts";
import { Controls } from "./panes/controls.ts";
import { byId } from "./panes/dom.ts";
import { Fields } from "./panes/fields.ts";
import { showNotice } from "./panes/notice.ts";
import { showPeek } from "./panes/peek.ts";
import { followPointing } from "./panes/pointing.ts";
import { TableInput } from "./panes/table-input.ts";
import { offerThemes } from "./panes/theme.ts";
import { Results } from "./results.ts";

let state = FIRST_EXAMPLE.state;
let results: Results | undefined;

const editor = new Editor(byId("editor", HTMLElement), (source) => edit({ source }));
const fields = new Fields((values) => edit({ values }));
const table = new TableInput((table) => edit({ table }));
const controls = new Controls({ current: () => state, edit, open: (it) => address.advance(it) });
const address = new Address(
  () => state,
  (loaded) => show(loaded, "opened"),
);

function edit(change: Partial<State>): void {
  show({ ...state, ...change }, "edited");
  address.writeSoon();
}

function show(next: State, cause: "edited" | "opened"): void {
  state = next;
  // Without the compiler, the notice says why there are no results.
  if (results !== undefined) showNotice(null);
  results?.show(state, cause);
  editor.show(state);
  controls.show(state);
  fields.showValues(state.values);
  table.show(state);
}

offerThemes();
followPointing((span) => {
  editor.mark(span);
  showPeek(span && editor.unseenText(span));
});
address.read();
try {
  results = new Results(await loadModule(), editor, fields);
  results.show(state, "opened");
} catch (error) {
  showNotice(`The compiler did not load: ${error instanceof Error ? error.message : error}.`);
}
