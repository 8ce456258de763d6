// Typing a condition: its problems, its bytecode, its graph and its answer.

import { expect } from "@playwright/test";
import { test } from "./playground.ts";

const ORE = { dialect: "datamine", source: "$au#>=2.5, $rock#<>waste" };

test("the first visit shows every pane at work", async ({ playground }) => {
  await playground.open();
  await expect(playground.verdict).toHaveText("false");
  await expect(playground.tests).toHaveCount(3);
  await expect(playground.instructions.first()).toContainText("($status) >= 500");
  await expect(playground.boxes).toHaveCount(5);
  await expect(playground.rowsSummary).toHaveText("2 of 6 rows pass");
});

test("the bytecode and the graph follow each key", async ({ playground, page }) => {
  await playground.open({ dialect: "datamine", source: "" });
  await playground.source.pressSequentially("$au#>=2.5");
  await expect(playground.instructions).toHaveText([
    /0000.*test\.var.*\$au! >= 2\.5.*yes 0007.*no 0009/,
    /0007.*answer.*true/,
    /0009.*answer.*false/,
  ]);
  await playground.source.pressSequentially(", $rock#<>waste");
  await expect(playground.boxes).toHaveText([/\$au/, /\$rock! != "waste"/, /true/, /false/]);
  await expect(page.locator("#graph .arrow")).toHaveText(["yes", "no", "yes", "no"]);
  await expect(page.locator("#code-summary")).toContainText("4 instructions");
  await page.getByText("How the linker runs it").click();
  await expect(page.locator("#linked-text")).toContainText("2 typed, 0 on the interpreter");
});

test("the optimizer can be left out", async ({ playground, page }) => {
  await playground.open({ dialect: "tcc", source: '"%day" == "Mon" .or. "%day" == "Tue"' });
  await expect(playground.instructions.first()).toContainText("in set");
  await page.getByLabel("Optimize").uncheck();
  await expect(playground.instructions.first()).toContainText("push");
});

test("another dialect reads the same text anew", async ({ playground, page }) => {
  await playground.open({ dialect: "golf", source: "n every 3" });
  await expect(playground.problems).toHaveCount(0);
  await page.getByRole("radio", { name: "TCC" }).check();
  await expect(playground.problems).toContainText(["error"]);
  await expect(playground.source).toHaveText("n every 3");
});

test("an error is marked in place, until it is mended", async ({ playground, page }) => {
  await playground.open({ dialect: "stx", source: "$a != 2" });
  await playground.write("$a <> 2");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("<>");
  await expect(playground.problems).toHaveText([/error.*unknown operator <>.*!=.*1:4/]);
  await expect(page.locator("#listing")).toHaveAttribute("inert");
  await expect(playground.verdict).toBeEmpty();

  await page.getByRole("button", { name: "1:4" }).click();
  await page.keyboard.type("==");
  await expect(playground.problems).toHaveCount(0);
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await expect(playground.instructions.first()).toContainText("$a == 2");
});

test("a warning is marked in place, beside the bytecode", async ({ playground, page }) => {
  await playground.open({ dialect: "datamine", source: "$au#>1, $cu#*2>5" });
  await expect(playground.problems).toHaveText([/warning.*compared as text.*in braces/]);
  expect((await page.locator(".cm-lintRange-warning").allTextContents()).join("")).toBe("$cu#*2");
  await expect(playground.instructions).not.toHaveCount(0);
});

test("pointing at an instruction, a box or a test marks its source", async ({ playground }) => {
  await playground.open({ ...ORE, "var.au": "3", "var.rock": "basalt" });
  await playground.instructions.nth(1).hover();
  await expect(playground.marked).toHaveText("$rock#<>waste");
  await playground.boxes.first().hover();
  await expect(playground.marked).toHaveText("$au#>=2.5");
  await expect(playground.instructions.first()).toHaveClass("pointed");
  await playground.tests.last().hover();
  await expect(playground.marked).toHaveText("$rock#<>waste");
  await playground.verdict.hover();
  await expect(playground.marked).toHaveCount(0);
});

test("marks are right after characters of several bytes", async ({ playground, page }) => {
  const source = "'$a' == 'é漢😀' && '$b' == '😀ß'";
  await playground.open({ dialect: "stx", source, "var.a": "é漢😀" });
  await playground.instructions.filter({ hasText: "$b" }).hover();
  await expect(playground.marked).toHaveText("'$b' == '😀ß'");
  await playground.tests.first().hover();
  await expect(playground.marked).toHaveText("'$a' == 'é漢😀'");
  await playground.write("'$a' == 'é漢😀' && $b <> 2");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("<>");
  await expect(playground.problems).toContainText(["1:21"]);
});

test("marks are right after a byte-order mark and CRLF", async ({ playground }) => {
  const source = "\ufeffecho é\r\nif %a == 1 echo one";
  await playground.open({ dialect: "tcc", mode: "script", source });
  await playground.instructions.filter({ hasText: "$a" }).hover();
  await expect(playground.marked).toHaveText("%a == 1");
});

test("the answer comes with each test, and skipped ones are greyed", async ({ playground }) => {
  await playground.open(ORE);
  await playground.field("au").fill("3.1");
  await playground.field("rock").fill("basalt");
  await expect(playground.verdict).toHaveText("true");
  await expect(playground.tests.locator(".outcome")).toHaveText(["true", "true"]);
  await expect(playground.tests.locator("samp")).toHaveText(["3.1", "2.5", "basalt", "waste"]);

  await playground.field("au").fill("0.4");
  await expect(playground.verdict).toHaveText("false");
  await expect(playground.tests.locator(".outcome")).toHaveText(["false", "skipped"]);
  const [ran, skipped] = await playground.tests.evaluateAll((tests) =>
    tests.map((it) => getComputedStyle(it).color),
  );
  expect(skipped).not.toBe(ran);
});

test("an empty variable is not an unset one", async ({ playground, page }) => {
  await playground.open({ dialect: "datamine", source: "$rock#<>waste", "var.rock": "waste" });
  await playground.field("rock").clear();
  await expect(playground.verdict).toHaveText("true");
  await page.getByRole("button", { name: "Unset rock" }).click();
  await expect(playground.verdict).toHaveText("error");
  await expect(playground.result).toContainText("rock");
  await expect(playground.field("rock")).toHaveAttribute("placeholder", "unset");
});

test("a value outlasts edits, and follows the dialect's rule for case", async ({ playground }) => {
  await playground.open({ dialect: "tcc", source: "%size GT 5", "var.size": "7" });
  await playground.write("%other GT 5");
  await expect(playground.field("other")).toHaveValue("");
  await playground.write("%SIZE GT 5");
  await expect(playground.field("SIZE")).toHaveValue("7");
  await expect(playground.verdict).toHaveText("true");
});

test("the option that a message advises works", async ({ playground }) => {
  await playground.open({
    dialect: "golf",
    source: "a lesser-than b",
    "var.a": "9",
    "var.b": "10",
  });
  await expect(playground.result).toContainText("--type a=int");
  await playground.options.fill("--type a=int");
  await expect(playground.verdict).toHaveText("true");
  await playground.field("a").fill("nine");
  await expect(playground.result).toContainText("a is of type int, but was given nine");
});

test("wrong options are named, and all can be listed", async ({ playground }) => {
  await playground.open(ORE);
  await playground.options.fill("--frobnicate");
  await expect(playground.problems).toHaveText([/in the options.*--frobnicate/]);
  await playground.options.fill("-v 'a=b");
  await expect(playground.problems).toHaveText([/a quote is never closed/]);
  await playground.options.fill("--help");
  await expect(playground.problems).toHaveText([/--type.*--decimal/s]);
});

test("the clock is the browser's own", async ({ playground, page }) => {
  await page.clock.setFixedTime(new Date(2024, 1, 4, 7, 8, 9));
  await playground.open({ dialect: "tcc", source: '"%_isodate %_time %_dow" == "x"' });
  await expect(playground.tests).toContainText(["2024-02-04 07:08:09 Sun"]);
});
