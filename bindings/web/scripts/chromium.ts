// Finds the browser for the tests, the benchmark and the screenshot.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { LaunchOptions } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export function chromiumOptions(): LaunchOptions {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const paths = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM || paths.find((path) => existsSync(path));
  if (executablePath === undefined) {
    throw new Error("Chromium is not on PATH: install it, or set CHROMIUM to its path");
  }
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}
