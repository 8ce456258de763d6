// Prints the size of the site, and the time from a key to the frame that shows all its results.

import type { Page } from "@playwright/test";
import { compressedBytes } from "./size.ts";
import { settled, visit } from "./visit.ts";

const KEYS = 60;

/** A blank at the end comes and goes, so each key compiles, runs, filters and draws anew. */
async function timeKey(page: Page, key: string): Promise<number> {
  const timing = await page.evaluateHandle(() => ({
    milliseconds: new Promise<number>((resolve) => {
      let pressed = 0;
      addEventListener("keydown", (event) => (pressed = event.timeStamp), {
        capture: true,
        once: true,
      });
      const observer = new MutationObserver(() => {
        if (document.querySelector('[aria-busy="true"]')) return;
        observer.disconnect();
        // A task that is queued in a frame's callback runs once that frame is painted.
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
    }),
  }));
  await page.keyboard.press(key);
  return timing.evaluate(({ milliseconds }) => milliseconds);
}

console.log(`${compressedBytes().toLocaleString("en")} bytes with gzip`);
await visit({ viewport: { width: 1280, height: 800 } }, async (page) => {
  const results: Record<string, Record<string, number | undefined>> = {};
  for (const dialect of await page.locator("#dialect label").allTextContents()) {
    await page.getByRole("radio", { name: dialect }).check();
    await settled(page);
    await page.getByRole("textbox", { name: "Source" }).press("Control+End");
    const times: number[] = [];
    for (let count = 0; count < KEYS; count++) {
      times.push(Math.round(await timeKey(page, count % 2 === 0 ? "Space" : "Backspace")));
    }
    times.sort((one, other) => one - other);
    results[dialect] = { median: times[KEYS / 2], "95%": times[KEYS * 0.95], most: times.at(-1) };
  }
  console.log(`Milliseconds for each of ${KEYS} keys, in each dialect's first example:`);
  console.table(results);
});
