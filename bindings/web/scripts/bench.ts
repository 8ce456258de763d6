// Prints the size of the site, and the time from a key to all its results.

import type { Page } from "@playwright/test";
import { compressedBytes } from "./size.ts";
import { settled, visit } from "./visit.ts";

const KEYS = 40;

/** As between the keys of a fast typist. */
const PAUSE_MILLISECONDS = 100;

/** Milliseconds until the page holds the code, the graph, the answer and the rows; and shows them. */
interface Timing {
  answered: number;
  painted: number;
}

async function timeKey(page: Page, key: string): Promise<Timing> {
  const watch = await page.evaluateHandle(() => ({
    timing: new Promise<Timing>((resolve) => {
      let pressed = 0;
      addEventListener("keydown", (it) => (pressed = it.timeStamp), { capture: true, once: true });
      const observer = new MutationObserver(() => {
        if (document.querySelector('[aria-busy="true"]')) return;
        observer.disconnect();
        const answered = performance.now() - pressed;
        // A task that is queued in a frame's callback runs once that frame is painted.
        requestAnimationFrame(() =>
          setTimeout(() => resolve({ answered, painted: performance.now() - pressed })),
        );
      });
      observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
    }),
  }));
  await page.keyboard.press(key);
  return watch.evaluate(({ timing }) => timing);
}

/** A digit comes and goes in the first number, so each key changes the code and the graph. */
async function timeTyping(page: Page): Promise<Timing[]> {
  await page
    .locator(".cm-number")
    .first()
    .dblclick({ position: { x: 2, y: 8 } });
  await page.keyboard.press("ArrowRight");
  const timings = [];
  for (let count = 0; count < KEYS; count++) {
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    timings.push(await timeKey(page, count % 2 === 0 ? "1" : "Backspace"));
  }
  return timings;
}

function spread(times: number[]): string {
  const sorted = times.map(Math.round).sort((one, other) => one - other);
  return [0.5, 0.95, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1]).join(" / ");
}

console.log(`${compressedBytes().toLocaleString("en")} bytes with gzip`);
console.log(`Milliseconds for ${KEYS} keys in each dialect's first example: median / 95% / most`);
await visit({ viewport: { width: 1280, height: 800 } }, async (page) => {
  for (const dialect of await page.locator("#dialect label").allTextContents()) {
    await page.getByRole("radio", { name: dialect }).check();
    await settled(page);
    const timings = await timeTyping(page);
    const answered = spread(timings.map((it) => it.answered));
    const painted = spread(timings.map((it) => it.painted));
    console.log(`${dialect.padEnd(8)}  answered ${answered}  painted ${painted}`);
  }
});
