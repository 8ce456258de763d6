// The project's conformance cases, in WebAssembly. `tests/cases/README.md` has their format.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import type { Replies } from "../page/engine/protocol.ts";
import { PROJECT } from "../scripts/paths.ts";
import { type Answer, type Question, test } from "./worker.ts";

const CASES = join(PROJECT, "tests", "cases");
const COMMAND_LINES = "commands.jsonl";

/** A number past 2^53 must keep its digits, so it is read as text with this mark. */
const LONG_INTEGER = "integer:";

interface Case {
  dialect: string;
  source?: string;
  script?: string;
  expect?: boolean | "error";
  output?: string[];
  status?: number;
  vars?: Record<string, string | number | boolean>;
  files?: Record<string, string | null>;
  options?: string[];
}

interface CommandLine {
  args: string[];
  files?: Record<string, string>;
  files_base64?: Record<string, string>;
  /** A line that is refused has none. */
  stdout?: string;
  stderr_has?: string[];
  quiet?: boolean;
}

function read<Line>(file: string): Line[] {
  const text = readFileSync(join(CASES, file), "utf8");
  const marked = text.replace(/(": )(-?\d{16,})(?=[,}])/g, `$1"${LONG_INTEGER}$2"`);
  return marked
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Each comes twice: with the optimizer and without. */
function needingNoFile(kind: "source" | "script"): Case[] {
  return readdirSync(CASES)
    .filter((name) => name.endsWith(".jsonl") && name !== COMMAND_LINES)
    .flatMap(read<Case>)
    .filter((it) => kind in it && Object.keys(it.files ?? {}).length === 0)
    .flatMap((it) => [it, { ...it, options: [...(it.options ?? []), "--no-optimize"] }]);
}

function running({ dialect, source, script, vars = {}, options = [] }: Case): Question {
  // As with `--vars`, only Golf takes the types from the JSON.
  const variables = Object.entries(vars).flatMap(([name, value]) => {
    const text = `${value}`.replace(LONG_INTEGER, "");
    const isInteger = typeof value === "number" || text !== `${value}`;
    const type = isInteger ? "int" : typeof value === "boolean" ? "bool" : "text";
    return [`--var=${name}=${text}`, ...(dialect === "golf" ? [`--type=${name}=${type}`] : [])];
  });
  return {
    task: { kind: "run" },
    dialect,
    mode: source === undefined ? "script" : "condition",
    source: source ?? `${script}\n`,
    words: [...variables, ...options],
  };
}

function holds(wanted: Case, { problems: [problem], result }: Answer<Replies["run"]>): boolean {
  // An error of the source has a place, and one of the options does not.
  if (result === null) return wanted.expect === "error" && Boolean(problem?.span);
  const { ending, printed } = result;
  if ("error" in ending) return wanted.expect === "error";
  if ("answer" in ending) return wanted.expect === ending.answer;
  const text = printed.map(([channel, text]) => (channel === "output" ? text : "")).join("");
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
  const tidy = (lines: string[]) => JSON.stringify(lines.map((line) => line.trimEnd()));
  const hasStatus = ((wanted.status ?? ending.status) - ending.status) % 256 === 0;
  return wanted.expect === undefined && hasStatus && tidy(lines) === tidy(wanted.output ?? []);
}

function paired<One, Other>(ones: One[], others: Other[]): [One, Other][] {
  expect(others).toHaveLength(ones.length);
  return ones.map((one, index) => [one, others[index] as Other]);
}

function failures(runs: [Case, Answer<Replies["run"]>][]): string[] {
  return runs.filter((run) => !holds(...run)).map((run) => JSON.stringify(run));
}

test("the conditions that need no file give the same answers", async ({ ask }) => {
  const cases = needingNoFile("source");
  expect(cases.length / 2).toBeGreaterThan(1000);
  expect(failures(paired(cases, await ask(cases.map(running))))).toEqual([]);
});

test("the scripts that need no file and no program print the same", async ({ ask }) => {
  const cases = needingNoFile("script");
  // Dos9's cases expect their commands to be run and their files to be written.
  const runs = paired(cases, await ask<Replies["run"]>(cases.map(running))).filter(
    ([{ dialect }, { result }]) =>
      dialect !== "dos9" || !result?.printed.some(([channel]) => channel === "undone"),
  );
  expect(runs.length / 2).toBeGreaterThan(400);
  expect(failures(runs)).toEqual([]);
});

/** Gives nothing unless the line is `filter -d DIALECT --count` on one file. */
function counting({ args, files = {}, files_base64 = {} }: CommandLine): Question | undefined {
  const [subcommand, , dialect = "", count, ...rest] = args;
  const [name, ...others] = Object.keys({ ...files, ...files_base64 });
  const fits = subcommand === "filter" && count === "--count" && !rest.includes("--strict");
  if (!fits || name === undefined || others.length > 0) return undefined;
  const [source = ""] = rest.splice(rest.indexOf(name) - 1, 2);
  const bytes = Buffer.from(
    files[name] ?? files_base64[name] ?? "",
    name in files ? "utf8" : "base64",
  );
  return { task: { kind: "filter", name }, dialect, source, words: rest, table: [...bytes] };
}

test("tables give the counts and the messages of `condc filter`", async ({ ask }) => {
  const lines = read<CommandLine>(COMMAND_LINES).filter(counting);
  expect(lines.length).toBeGreaterThan(100);
  const questions = lines.flatMap((line) => counting(line) ?? []);
  const runs = paired(paired(lines, questions), await ask<Replies["filter"]>(questions));
  for (const [[wanted, { source }], { problems, result }] of runs) {
    const { passed, warnings = [], error } = result ?? {};
    const messages = [...problems, ...warnings, ...(error ? [error] : [])];
    // The command quotes the source where the page marks it.
    const said = messages.map((it) => `${it.severity} ${it.text} ${it.help} ${it.span && source}`);
    const check = expect.configure({ soft: true, message: [wanted.args, ...said].join("\n") });
    check(error === null ? `${passed}` : "refused").toBe(wanted.stdout ?? "refused");
    for (const part of wanted.stderr_has ?? []) check(said.join()).toContain(part);
    if (wanted.quiet) check(said).toEqual([]);
  }
});
