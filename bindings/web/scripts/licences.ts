// Gathers the licences of all that the site holds.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Library {
  name: string;
  version: string;
  license: string | null;
  folder: string;
}

/** The npm packages that these bundled files come from. */
export function packagesOf(files: string[], base: string): Library[] {
  const folders = files.flatMap(
    (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)].map((relative) => {
    const folder = join(base, relative);
    return { ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")), folder };
  });
}

/** A text that many libraries share stands once, under all their names. */
export function licences(libraries: Library[]): string {
  const owners = new Map<string, string[]>();
  for (const { name, version, license, folder } of libraries) {
    const texts = readdirSync(folder, { withFileTypes: true })
      .filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(it.name))
      .map((it) => readFileSync(join(folder, it.name), "utf8").trim());
    for (const text of texts.length > 0 ? texts : ["Its package holds no text of the licence."]) {
      owners.set(text, [...(owners.get(text) ?? []), `${name} ${version} (${license})`]);
    }
  }
  const rule = "=".repeat(80);
  const sections = [...owners].map(([text, names]) => [rule, ...names, rule, "", text].join("\n"));
  // The mark tells a browser the encoding, which a static server may not.
  return `\ufeff${sections.join("\n\n")}\n`;
}
