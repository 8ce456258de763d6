// What a visit downloads.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SITE } from "./paths.ts";

/** All files of the site, each through gzip at the level that servers usually take. */
export function compressedBytes(): number {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  return sizes.reduce((sum, size) => sum + size);
}
