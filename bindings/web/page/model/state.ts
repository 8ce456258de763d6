// All that the user has put into the page.

export const DIALECTS = {
  tcc: "TCC",
  stx: "STx",
  datamine: "Datamine",
  dos9: "Dos9",
  golf: "Golf",
} as const;

export const MODES = { condition: "Condition", script: "Script" } as const;

export type Dialect = keyof typeof DIALECTS;
export type Mode = keyof typeof MODES;

export interface State {
  readonly dialect: Dialect;
  readonly mode: Mode;
  readonly source: string;
  /** As on a command line. */
  readonly options: string;
  readonly optimize: boolean;
  /** A variable without an entry is unset. */
  readonly values: ReadonlyMap<string, string>;
  readonly table: string | TableFile;
}

/** It keeps its bytes, so that the compiler's readers and not the browser find its encoding. */
export interface TableFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const DEFAULTS = {
  mode: "condition",
  source: "",
  options: "",
  optimize: true,
  values: new Map(),
  table: "",
} as const satisfies Omit<State, "dialect">;

export function isKeyOf<Names extends object>(names: Names, key: PropertyKey): key is keyof Names {
  return Object.hasOwn(names, key);
}
