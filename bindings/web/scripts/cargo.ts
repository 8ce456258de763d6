// Builds the compiler for WebAssembly, and lists the crates in it.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import type { Library } from "./licences.ts";
import { PLAYGROUND, PROJECT } from "./paths.ts";

const TARGET = "wasm32-unknown-unknown";

interface Metadata {
  target_directory: string;
  packages: { name: string; version: string; license: string | null; manifest_path: string }[];
}

export function buildCompiler(): { module: string; crates: Library[] } {
  const env = toolchain();
  const cargo = (...words: string[]) =>
    execFileSync("cargo", [...words, "--locked"], {
      cwd: PLAYGROUND,
      env,
      encoding: "utf8",
      maxBuffer: 64 << 20,
      stdio: ["ignore", "pipe", "inherit"],
    });
  cargo("build", "--release", "--target", TARGET);

  const { target_directory, packages }: Metadata = JSON.parse(
    cargo("metadata", "--format-version=1", "--filter-platform", TARGET),
  );
  const linked = cargo("tree", "--target", TARGET, "--edges=normal,no-proc-macro", "--prefix=none");
  // condc's own crates are followed by their paths.
  const foreign = new Set(linked.split("\n").map((line) => line.replace(" (*)", "")));
  const crates = packages
    .filter(({ name, version }) => foreign.has(`${name} v${version}`))
    .map((it) => ({ ...it, folder: dirname(it.manifest_path) }));
  return { module: join(target_directory, TARGET, "release", "condc_web.wasm"), crates };
}

/** The environment in which `cargo` has the target. */
function toolchain(): NodeJS.ProcessEnv {
  if (hasTarget()) return process.env;
  spawnSync("rustup", ["target", "add", TARGET], { stdio: "ignore" });
  if (hasTarget()) return process.env;

  console.error(`rustup cannot add ${TARGET}, so the oldest Rust that condc allows will build it.`);
  const bin = outputOf("bash", join(PROJECT, ".ci", "oldest-rust"));
  if (bin === undefined) {
    console.error(`error: no Rust for ${TARGET}. Install rustup, or else micromamba.`);
    process.exit(1);
  }
  return { ...process.env, PATH: bin + delimiter + process.env.PATH };
}

function hasTarget(): boolean {
  const libraries = outputOf("rustc", "--print=target-libdir", "--target", TARGET);
  return libraries !== undefined && existsSync(libraries);
}

function outputOf(program: string, ...words: string[]): string | undefined {
  const done = spawnSync(program, words, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return done.status === 0 ? done.stdout.trim() : undefined;
}
