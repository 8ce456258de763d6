// What the page and the compiler say to each other. The Rust types in `src/` have the same shapes.

export interface Request {
  task: Task;
  dialect: string;
  mode: "condition" | "script";
  source: string;
  options: string;
  optimize: boolean;
  values: [name: string, text: string][];
  /** The local year, month, day, hour, minute, second and nanosecond. */
  now: number[];
  seed: number;
}

export type Task = { kind: "compile" } | { kind: "run" } | { kind: "filter"; name: string };

/** A part of the source, in UTF-16 code units. */
export interface Span {
  from: number;
  to: number;
}

export interface Message {
  severity: "error" | "warning" | "note";
  /** Any lines after the first are laid out for a fixed width. */
  text: string;
  help: string | null;
  span: Span | null;
}

export interface Compiled {
  problems: Message[];
  code: Code | null;
}

export interface Code {
  fields: Field[];
  variableCount: number;
  summary: string;
  instructions: Instruction[];
  instructionCount: number;
  /** These two are left out unless all instructions are listed. */
  blocks: Block[] | null;
  linked: string | null;
}

export interface Field {
  name: string;
  /** The name of its value in a request, which may be spelt in another way. */
  key: string;
  type: string | null;
  /** What the variable is while its field holds nothing. */
  otherwise: string;
}

export interface Instruction {
  offset: string;
  mnemonic: string;
  operands: string;
  jumps: { name: string; target: number; offset: string }[];
  fallsThrough: boolean;
  span: Span | null;
}

/** A run of instructions without a jump into or out of it. */
export interface Block {
  start: number;
  end: number;
}

export interface Ran {
  ending: { answer: boolean } | { status: number } | { error: Message };
  printed: [channel: "output" | "errors" | "undone", text: string][];
  tests: Test[];
  testCount: number;
}

export interface Test {
  source: string;
  span: Span;
  /** An unset one is null. */
  operands: (string | null)[];
  /** That of a skipped test is null. */
  outcome: boolean | null;
}

export interface Filtered {
  headings: string[];
  hiddenColumns: number;
  rows: { line: number; cells: string[]; passes: boolean }[];
  passed: number;
  failed: number;
  warnings: Message[];
  /** What ended the reading early. */
  error: Message | null;
}

/** `run` and `filter` give null unless the source compiles. */
export interface Replies {
  compile: Compiled;
  run: Ran | null;
  filter: Filtered | null;
}
