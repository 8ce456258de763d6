// Users' text stays text, and the page talks to nobody.

import { expect, type Page } from "@playwright/test";
import { compressedBytes } from "../scripts/size.ts";
import { test } from "./playground.ts";

const MARKUP = "<script>alert(1)</script><img src=x onerror=alert(2)>";

async function expectNoMarkup(page: Page): Promise<void> {
  await expect(page.locator("body script, [onerror]")).toHaveCount(0);
}

// The page must be safe by itself. Its policy is a second line of defence.
test.describe("without the page's policy", () => {
  test.use({ bypassCSP: true });

  test("markup in a value or a table is text", async ({ playground, page }) => {
    await playground.open({ dialect: "tcc", source: '"%a" != "x"' });
    await playground.field("a").fill(MARKUP);
    await playground.tableText.fill(`a,${MARKUP}\n${MARKUP},1`);
    await expect(playground.tests).toContainText([MARKUP]);
    await expect(playground.passing(1)).toHaveText([MARKUP]);
    await expect(playground.rows.locator("thead")).toContainText(MARKUP);
    await expectNoMarkup(page);

    await playground.drop(MARKUP, Buffer.from("b\n1"));
    await expect(playground.rows.locator(".error")).toContainText("<img src=x");
    await expect(page.locator("#table-file")).toContainText(MARKUP);
    await expectNoMarkup(page);
  });

  test("markup in a link is text", async ({ playground, page }) => {
    const source = `a equal "${MARKUP}"`;
    await playground.open({ dialect: "golf", source, "var.a": MARKUP, table: `a\n${MARKUP}` });
    await expect(playground.source).toHaveText(source);
    await expect(playground.instructions.first()).toContainText(MARKUP);
    await expect(playground.boxes.first()).toContainText("<script>alert(1)");
    await expect(playground.verdict).toHaveText("true");
    await expect(playground.passing(1)).toHaveText([MARKUP]);
    await expectNoMarkup(page);

    await playground.open({ dialect: "golf", mode: "script", source: `!${MARKUP}` });
    await expect(playground.printed).toHaveText(MARKUP);
    await expectNoMarkup(page);

    await playground.open({ dialect: "golf", source: "1 equal 1", options: `'${MARKUP}'` });
    await expect(playground.problems).toContainText([MARKUP]);
    await expectNoMarkup(page);

    await playground.open({ dialect: MARKUP });
    await expect(playground.notice).toContainText("<script>alert(1)</script>");
    await expectNoMarkup(page);
  });
});

test("the policy forbids markup from text, and other origins", async ({ page, server }) => {
  await page.goto(server.url);
  await expect(
    page.evaluate(() => document.body.insertAdjacentHTML("beforeend", "<p>")),
  ).rejects.toThrow(/TrustedHTML/);
  const policy = page.locator('meta[http-equiv="Content-Security-Policy"]');
  await expect(policy).toHaveAttribute("content", /^default-src 'none';/);
  await expect(policy).not.toHaveAttribute("content", /'unsafe-|\*|https?:|data:/);
});

test("once loaded, the page needs no network", async ({ playground, context }) => {
  const requested = new Set<string>();
  context.on("request", (request) => requested.add(request.url().replace(playground.url, "")));
  await playground.open();
  requested.delete("");
  expect([...requested].sort()).toEqual([
    "condc.wasm.xz",
    "icon.svg",
    "main.js",
    "style.css",
    "worker.js",
  ]);

  await context.setOffline(true);
  await playground.write("%status == 200");
  await expect(playground.rowsSummary).toHaveText("4 of 6 rows pass");
  await expect(playground.verdict).toHaveText("true");
});

test("a compiler that does not load is told of", async ({ page, server }) => {
  await page.route("**/condc.wasm.xz", (route) => route.fulfill({ status: 404 }));
  await page.goto(server.url);
  await expect(page.getByRole("alert")).toContainText("the server answered 404 for condc.wasm.xz");
});

test("the page loads under 1.5 MB compressed", () => {
  expect(compressedBytes()).toBeLessThan(1_500_000);
});

test("the site holds the licences of its libraries", async ({ request, server }) => {
  const text = await (await request.get(`${server.url}licences.txt`)).text();
  for (const name of ["condc", "@codemirror/view", "@dagrejs/dagre", "regex-syntax", "pest"]) {
    expect(text).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
});
