// Writes the site to `dist/`.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { buildCompiler } from "./cargo.ts";
import { licences, packagesOf } from "./licences.ts";
import { PLAYGROUND, PROJECT, SITE } from "./paths.ts";
import { packed } from "./xz.ts";

const { module, crates } = buildCompiler();

rmSync(SITE, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: PLAYGROUND,
  entryPoints: [
    "page/index.html",
    "page/icon.svg",
    "page/styles/style.css",
    "page/main.ts",
    "page/engine/worker.ts",
  ],
  entryNames: "[name]",
  loader: { ".html": "copy", ".svg": "copy", ".csv": "text" },
  outdir: SITE,
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
});
writeFileSync(join(SITE, "condc.wasm.xz"), packed(module));

const own = { ...manifest, name: "condc", folder: PROJECT };
const packages = packagesOf(Object.keys(metafile.inputs), PLAYGROUND);
writeFileSync(join(SITE, "licences.txt"), licences([own, ...packages, ...crates]));
