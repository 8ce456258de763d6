import { fileURLToPath } from "node:url";

function at(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

export const PLAYGROUND = at("..");
export const PROJECT = at("../../..");
export const SITE = at("../dist");
