// Running a script.

import { expect } from "@playwright/test";
import { test } from "./playground.ts";

const script = (dialect: string, ...lines: string[]) => ({
  dialect,
  mode: "script",
  source: lines.join("\n"),
});

test("a script prints, takes values and arguments, and exits", async ({ playground }) => {
  await playground.open(script("tcc", "echo hello %who, %1", "exit 3"));
  await playground.field("who").fill("Ada");
  await playground.field("1").fill("welcome");
  await expect(playground.printed).toHaveText("hello Ada, welcome");
  await expect(playground.verdict).toHaveText("exit status 3");
  await expect(playground.tableText).toBeHidden();
});

test("it has no files and starts nothing", async ({ playground }) => {
  const lines = [
    "del notes.txt",
    "echo x > made.txt",
    "echo y > nul",
    "if not exist made.txt echo none",
  ];
  await playground.open(script("dos9", ...lines));
  expect(await playground.printed.textContent()).toBe(
    "would run: del notes.txt\nwould write: made.txt\nnone\n",
  );
  await playground.write("set /p line=< notes.txt");
  await expect(playground.result).toContainText("the playground has no files");
});

test("pipes run, and an endless one is stopped", async ({ playground }) => {
  await playground.open(
    script("tcc", "echo %@execstr[echo one]", "echo two | (input %%v & echo got %v)"),
  );
  expect(await playground.printed.textContent()).toBe("one\ngot two\n");
  await playground.write("(do forever (echo %@repeat[x,1000])) | input %%v");
  await expect(playground.result).toContainText("the pipe is full");
});

test("all errors of a script are shown", async ({ playground }) => {
  await playground.open(
    script("stx", "if $a <> 1 writelog x", "writelog y", "if $b <> 1 writelog z"),
  );
  await expect(playground.problems).toHaveText([/error.*1:7/, /error.*3:7/]);
});
