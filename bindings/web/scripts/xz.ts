// Packs the compiler. The page unpacks it, so its size does not depend on the server.

import { spawnSync } from "node:child_process";

/** Code has no alignment, and the page must find room for the dictionary. */
const OPTIONS = ["--check=crc32", "--lzma2=preset=6e,dict=8MiB,pb=0,lc=4"];

export function packed(path: string): Buffer {
  const done = spawnSync("xz", [...OPTIONS, "--stdout", path], { maxBuffer: 64 << 20 });
  if (done.status === 0) return done.stdout;
  console.error(`error: cannot pack the compiler. Is xz installed? ${done.error ?? done.stderr}`);
  process.exit(1);
}
