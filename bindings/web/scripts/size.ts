// What a visit downloads.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SITE } from "./paths.ts";

/** All files that the page loads, each through gzip at the level that servers usually take. */
export function compressedBytes(): number {
  const loaded = readdirSync(SITE).filter((name) => name !== "licences.txt");
  const sizes = loaded.map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  return sizes.reduce((sum, size) => sum + size);
}
