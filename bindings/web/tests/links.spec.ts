// Examples, and links that hold the state.

import { expect } from "@playwright/test";
import { settled } from "../scripts/visit.ts";
import { test } from "./playground.ts";

test("every example compiles and runs, and each dialect has both kinds", async ({
  playground,
  page,
}) => {
  await playground.open();
  const menu = page.getByLabel("Examples");
  await expect(menu.locator("optgroup")).toHaveCount(5);
  for (const group of await menu.locator("optgroup").all()) {
    const titles = await group.locator("option").allTextContents();
    expect(new Set(titles.map((title) => title.startsWith("Script"))).size).toBe(2);
    for (const label of titles) {
      await menu.selectOption({ label });
      await settled(page);
      const problems = await page.locator(".messages li").allTextContents();
      expect.soft(problems, label).toHaveLength(label.includes("warning") ? 1 : 0);
      expect.soft(await playground.verdict.textContent(), label).toMatch(/true|false|status 0/);
      expect.soft(await page.locator(".tests, .printed").count(), label).toBe(1);
      expect.soft(await playground.boxes.count(), label).toBeGreaterThan(1);
      if (await playground.tableText.inputValue()) {
        expect.soft(await playground.rowsSummary.textContent(), label).toMatch(/^[1-9] of/);
      }
    }
  }
});

test("an example gives way to that of another dialect or kind", async ({ playground, page }) => {
  await playground.open();
  await page.getByRole("radio", { name: "Golf" }).check();
  await expect(playground.source).toContainText("greater-equal");
  await page.getByRole("radio", { name: "Script" }).check();
  await expect(playground.printed).toContainText(/Fizz\s+13\s+14\s+FizzBuzz/);
});

test("Back undoes the choice of an example", async ({ playground, page }) => {
  await playground.open();
  await playground.write("%mine == 1");
  await page.getByLabel("Examples").selectOption({ label: "Ore, and not waste" });
  await expect(playground.source).toContainText("$au#");
  await page.goBack();
  await expect(playground.source).toHaveText("%mine == 1");
  await expect(page.getByRole("radio", { name: "TCC" })).toBeChecked();
});

test("a manual's link opens its condition", async ({ playground, page }) => {
  await playground.open("dialect=tcc&source=%25n%20GT%201");
  await expect(playground.source).toHaveText("%n GT 1");
  await expect(playground.instructions.first()).toContainText("($n) > 1");
  await page.goto(`${playground.url}#dialect=TCC&source=%25@eval[1+1]%20==%202`);
  await expect(playground.source).toHaveText("%@eval[1+1] == 2");
  await expect(playground.verdict).toHaveText("true");
});

test("a copied link holds the whole state", async ({ playground, page }) => {
  const [source, value] = ["'$#a' == 'é+&=%25 #😀'\n&& $b > 1", "é+&=%25 #😀"];
  await playground.open({ dialect: "stx" });
  await playground.write(source);
  await playground.field("#a").fill(value);
  await playground.options.fill("-v b=2");
  await page.getByLabel("Optimize").uncheck();
  await playground.tableText.fill(`a\nother\n${value}`);

  await playground.open(new URL(await playground.copyLink()).hash.slice(1));
  await expect(page.getByRole("radio", { name: "STx" })).toBeChecked();
  await expect(page.locator(".cm-line")).toHaveText(source.split("\n"));
  await expect(playground.field("#a")).toHaveValue(value);
  await expect(playground.options).toHaveValue("-v b=2");
  await expect(page.getByLabel("Optimize")).not.toBeChecked();
  await expect(playground.verdict).toHaveText("true");
  await expect(playground.passing(1)).toHaveText([value]);
});

test("a link holds a dropped file byte for byte", async ({ playground }) => {
  await playground.open({ dialect: "tcc", source: "%n GT 1" });
  await playground.drop("a.csv", Buffer.from("name,n\nÿþû,2\nx,1", "latin1"));
  await expect(playground.passing(1)).toHaveText(["ÿþû"]);
  await playground.open(new URL(await playground.copyLink()).hash.slice(1));
  await expect(playground.passing(1)).toHaveText(["ÿþû"]);
});

test("the address follows the typing, so that a reload loses nothing", async ({
  playground,
  page,
}) => {
  await playground.open({ dialect: "tcc", mode: "script" });
  await playground.write("echo kept");
  await expect(page).toHaveURL(/source=echo%20kept/);
  await page.reload();
  await expect(playground.printed).toHaveText("kept");
});

test("a damaged link says how, and leaves a working page", async ({ playground }) => {
  const causes = {
    "dialect=tcc&source=%25n%2": "its source is cut short",
    "dialect=tcc&source=%n": "in place of %25",
    "dialect=cobol&source=1": "none of tcc, stx, datamine, dos9, golf",
    "dialect=constructor": "none of tcc",
    "source=1": "it names no dialect",
    "dialect=stx&source=$a%20==%201%20&&%20$b": "has no =",
    "dialect=tcc&sauce=1": "unknown part sauce",
    "dialect=tcc&source=1&source=2": "source twice",
    "dialect=tcc&file=a.csv": "only one of file and bytes",
    "dialect=tcc&file=a.csv&bytes=*": "not Base64",
  };
  await playground.open();
  for (const [fragment, cause] of Object.entries(causes)) {
    await playground.page.goto(`${playground.url}#${fragment}`);
    await expect(playground.notice).toContainText(cause);
  }
  await playground.open("dialect=tcc&source=%");
  await expect(playground.notice).toContainText("This link is damaged");
  await playground.field("status").fill("500");
  await expect(playground.verdict).toHaveText("true");
  await expect(playground.notice).toBeEmpty();
});
