// Whatever goes too far gets a message, and the page goes on working.

import { expect } from "@playwright/test";
import { type Playground, paste, test } from "./playground.ts";

const ENDLESS = { dialect: "tcc", mode: "script", source: "do forever\n  set a=1\nenddo" };

async function expectScriptsToRun(playground: Playground): Promise<void> {
  await playground.write("echo alive");
  await expect(playground.printed).toHaveText("alive");
}

async function expectConditionsToRun(playground: Playground): Promise<void> {
  await playground.write("%alive == 1");
  await playground.field("alive").fill("1");
  await expect(playground.verdict).toHaveText("true");
  await expect(playground.problems).toHaveCount(0);
}

test("an endless script runs out of steps", async ({ playground }) => {
  await playground.open(ENDLESS);
  await expect(playground.result).toContainText("more than 1000000 steps");
  await expectScriptsToRun(playground);
});

test("without a limit on steps, it runs out of time", async ({ playground }) => {
  await playground.open({ ...ENDLESS, options: "--limit steps=1000G" });
  await expect(playground.result).toContainText("more than 5 seconds");
  await expect(playground.instructions).not.toHaveCount(0);
  await expectScriptsToRun(playground);
});

test("an edit ends a script that is still running", async ({ playground, page }) => {
  await playground.open({ ...ENDLESS, source: "echo x", options: "--limit steps=1000G" });
  const limit = 5000;
  // Stretches the limit on time, so that only the edit can end the script.
  await page.evaluate((limit) => {
    const real = window.setTimeout;
    const stretched = (run: () => void, delay = 0) => real(run, delay < limit ? delay : 1e9);
    Object.assign(window, { setTimeout: stretched });
  }, limit);
  await playground.write(ENDLESS.source);
  await expect(playground.instructions.filter({ hasText: "store" })).toBeVisible();
  await expect(page.locator("#result-pane")).toHaveAttribute("aria-busy", "true");
  await expectScriptsToRun(playground);
});

test("endless output, a growing value and endless calls are stopped", async ({ playground }) => {
  await playground.open({ ...ENDLESS, source: "do forever\n  echo again\nenddo" });
  await expect(playground.result).toContainText("more output than the playground shows");
  await playground.write("set a=x\ndo forever\n  set a=%a%%a%\nenddo");
  await expect(playground.result).toContainText("value_bytes");
  await playground.write(":again\ngosub again");
  await expect(playground.result).toContainText("call_depth");
  await expectScriptsToRun(playground);
});

test("running out of memory restarts the compiler", async ({ playground }) => {
  const source = "set a=x\ndo forever\n  set a=%a%%a%\nenddo";
  await playground.open({ ...ENDLESS, source, options: "--limit value_bytes=1G" });
  await expect(playground.result).toContainText(/memory or stack|5 seconds/);
  await expectScriptsToRun(playground);
});

test("a huge source is refused, also for a link", async ({ playground, page }) => {
  await playground.open({ dialect: "tcc" });
  await playground.write("%a == 1 .or. ".repeat(100_000));
  await expect(playground.problems).toContainText(["source_bytes"]);
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(playground.notice).toContainText("too much for a link");
  await expectConditionsToRun(playground);
});

test("of a long program only the start is shown", async ({ playground, page }) => {
  const tests = Array.from({ length: 400 }, (_, number) => `%@len[%v${number}] == 1`);
  await playground.open({ dialect: "tcc" });
  await playground.write(tests.join(" .or. "));
  await expect(page.locator("#listing")).toContainText(/And \d+ more instructions/);
  await expect(page.locator("#graph")).toContainText("too large to draw");
  await expect(page.locator("#fields")).toContainText("And 300 more variables");
  await expect(playground.result).toContainText("And 200 more tests");
  await expect(playground.verdict).toHaveText("false");
});

test("a long table is counted whole, and a huge one refused", async ({ playground, page }) => {
  await playground.open({ dialect: "golf", source: "n every 1000" });
  await paste(playground.tableText, ["n", ...Array(100_000).keys()].join("\n"));
  await expect(playground.rowsSummary).toHaveText("100 of 100,000 rows pass");
  await expect(playground.rows.locator("tr.passes").last()).toHaveText("99002yes99000");
  await expect(playground.rows).toContainText("99,800 more rows");

  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(33 << 20)], "huge.csv"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(playground.notice).toContainText("huge.csv was not opened: it is over 32 MiB");
  await expect(playground.rowsSummary).toHaveText("100 of 100,000 rows pass");
});

const NESTINGS: Record<string, [dialect: string, nested: (depth: number) => string]> = {
  groups: ["tcc", (depth) => `${"(1 == 2 .or. ".repeat(depth)}1 == 1${")".repeat(depth)}`],
  calls: ["tcc", (depth) => `${"%@abs[".repeat(depth)}1${"]".repeat(depth)} == 1`],
  "a regex": ["stx", (depth) => `'ba' =RSR '${"(b|".repeat(depth)}a${")+".repeat(depth)}'`],
  braces: ["datamine", (depth) => `{${"(".repeat(depth)}1${")".repeat(depth)}}=1`],
  brackets: ["dos9", (depth) => `${"[ ".repeat(depth)}1 EQU 1${" ]".repeat(depth)}`],
  arithmetic: ["golf", (depth) => `${"(".repeat(depth)}1${")".repeat(depth)} equal 1`],
};

for (const [name, [dialect, nested]] of Object.entries(NESTINGS)) {
  test(`deep nesting of ${name} runs, and deeper is refused`, async ({ playground }) => {
    await playground.open({ dialect, source: nested(name === "a regex" ? 60 : 125) });
    await expect(playground.verdict).toHaveText("true");
    await playground.write(nested(2000));
    await expect(playground.problems).toContainText(["nesting"]);
  });
}

test("running out of stack restarts the compiler", async ({ playground }) => {
  await playground.open({ dialect: "tcc", options: "--limit nesting=1M" });
  await playground.write(`${"%@abs[".repeat(30_000)}1${"]".repeat(30_000)} == 1`);
  await expect(playground.problems).toContainText(["memory or stack"]);
  await expectConditionsToRun(playground);
});
