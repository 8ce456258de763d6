// The line under the toolbar, for what concerns the whole page.

import { byId, setChildren } from "./dom.ts";
import { withCode } from "./messages.ts";

export function showNotice(text: string | null): void {
  setChildren(byId("notice", HTMLElement), ...withCode(text ?? ""));
}
