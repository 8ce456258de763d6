// The state as the fragment of an address, such as `dialect=tcc&source=%25n%20GT%201&var.n=7`.

import { DEFAULTS, DIALECTS, isKeyOf, MODES, type State } from "./state.ts";

/** Browsers take more, but little else that a link passes through does. */
const LONGEST_LINK = 100_000;

const VARIABLE = "var.";
const KEYS = ["dialect", "mode", "source", "options", "optimize", "table", "file", "bytes"];

export class DamagedLink extends Error {}

/** Gives null if the link would be too long. */
export function toFragment(state: State): string | null {
  const { dialect, mode, source, options, optimize, values, table } = state;
  const tableSize = typeof table === "string" ? table.length : table.bytes.length;
  if (source.length + tableSize > LONGEST_LINK) return null;

  const pairs: [string, string][] = [["dialect", dialect]];
  if (mode !== DEFAULTS.mode) pairs.push(["mode", mode]);
  pairs.push(["source", source]);
  if (options !== "") pairs.push(["options", options]);
  if (!optimize) pairs.push(["optimize", "false"]);
  for (const [name, text] of values) pairs.push([VARIABLE + name, text]);
  if (typeof table !== "string") pairs.push(["file", table.name], ["bytes", toBase64(table.bytes)]);
  else if (table !== "") pairs.push(["table", table]);

  const fragment = pairs.map((pair) => pair.map(encode).join("=")).join("&");
  return fragment.length > LONGEST_LINK ? null : fragment;
}

/** @throws {DamagedLink} */
export function fromFragment(fragment: string): State {
  const parts = split(fragment);
  const values = new Map<string, string>();
  for (const [key, text] of parts) {
    if (key.startsWith(VARIABLE)) values.set(key.slice(VARIABLE.length), text);
    else if (!KEYS.includes(key)) throw new DamagedLink(`it has the unknown part ${shown(key)}`);
  }
  const [name, bytes] = [parts.get("file"), parts.get("bytes")];
  if ((name === undefined) !== (bytes === undefined)) {
    throw new DamagedLink("it has only one of `file` and `bytes`");
  }
  return {
    dialect: choice(parts, "dialect", DIALECTS),
    mode: choice(parts, "mode", MODES, DEFAULTS.mode),
    source: (parts.get("source") ?? "").replace(/\r\n?/g, "\n"),
    options: parts.get("options") ?? "",
    optimize: choice(parts, "optimize", { true: 1, false: 0 }, "true") === "true",
    values,
    table:
      name === undefined ? (parts.get("table") ?? "") : { name, bytes: fromBase64(bytes ?? "") },
  };
}

function split(fragment: string): Map<string, string> {
  // Forms write a blank as `+`. Whoever writes it as `%20` means a plus by `+`.
  const encoded = fragment.includes("%20") ? fragment : fragment.replaceAll("+", "%20");
  const parts = new Map<string, string>();
  for (const part of encoded.split("&").filter((it) => it !== "")) {
    const [written = "", ...rest] = part.split("=");
    if (rest.length === 0) throw new DamagedLink(`its part ${shown(written)} has no \`=\``);
    const key = decode(written, written);
    if (parts.has(key)) throw new DamagedLink(`it has ${shown(key)} twice`);
    parts.set(key, decode(rest.join("="), key));
  }
  return parts;
}

function choice<Names extends object>(
  parts: Map<string, string>,
  key: string,
  names: Names,
  usual?: keyof Names & string,
): keyof Names {
  const name = parts.get(key)?.toLowerCase() ?? usual;
  if (name === undefined) throw new DamagedLink(`it names no ${key}`);
  if (isKeyOf(names, name)) return name;
  const known = Object.keys(names).join(", ");
  throw new DamagedLink(`its ${key} is ${shown(name)}, which is none of ${known}`);
}

/** Brackets and quotes are encoded too, since chat and Markdown take them for the end of a link. */
function encode(text: string): string {
  const escaped = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[()'!*]/g, escaped);
}

function decode(text: string, key: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new DamagedLink(`its ${shown(key)} is cut short, or has a \`%\` in place of \`%25\``);
  }
}

function toBase64(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Uint8Array {
  try {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  } catch {
    throw new DamagedLink("its `bytes` are not Base64");
  }
}

function shown(text: string): string {
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
}
