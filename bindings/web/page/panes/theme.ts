// Light or dark: as the system has it, until the user chooses.

import { byId } from "./dom.ts";

const STORED = "condc-theme";

export function offerThemes(): void {
  const { dataset } = document.documentElement;
  const stored = withStorage((storage) => storage.getItem(STORED));
  if (stored) dataset.theme = stored;
  byId("theme", HTMLElement).addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const chosen = (dataset.theme ?? system) === "dark" ? "light" : "dark";
    dataset.theme = chosen;
    withStorage((storage) => storage.setItem(STORED, chosen));
  });
}

/** A browser may refuse storage. The choice then lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
