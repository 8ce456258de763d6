// Remakes the picture in the project's README.

import { join } from "node:path";
import { PROJECT } from "./paths.ts";
import { visit } from "./visit.ts";

await visit({ viewport: { width: 1280, height: 736 }, colorScheme: "light" }, async (page) => {
  await page.locator("#listing li").nth(1).hover();
  await page.screenshot({ path: join(PROJECT, "docs", "playground.png"), fullPage: true });
});
