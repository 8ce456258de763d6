// Opens the built site in Chromium.

import { type BrowserContextOptions, chromium, type Page } from "@playwright/test";
import { chromiumOptions } from "./chromium.ts";
import { serve } from "./server.ts";

export async function visit(options: BrowserContextOptions, use: (page: Page) => Promise<void>) {
  const browser = await chromium.launch(chromiumOptions());
  const server = await serve();
  try {
    const page = await browser.newPage(options);
    await page.goto(server.url);
    await settled(page);
    await use(page);
  } finally {
    await browser.close();
    server.close();
  }
}

/** Waits until no result is still to come. */
export async function settled(page: Page): Promise<void> {
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached" });
}
