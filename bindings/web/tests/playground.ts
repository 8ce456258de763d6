// The page as the tests use it. Any test also fails on an uncaught error, a dialog, a breach of the
// page's policy, or a request for anything but the site's own files.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { type Server, serve } from "../scripts/server.ts";
import { settled } from "../scripts/visit.ts";

export class Playground {
  readonly source: Locator;
  readonly options: Locator;
  readonly problems: Locator;
  readonly instructions: Locator;
  readonly boxes: Locator;
  readonly marked: Locator;
  readonly verdict: Locator;
  readonly tests: Locator;
  readonly result: Locator;
  readonly printed: Locator;
  readonly tableText: Locator;
  readonly rows: Locator;
  readonly rowsSummary: Locator;
  readonly notice: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    this.source = page.getByRole("textbox", { name: "Source" });
    this.options = page.getByLabel("Options");
    this.problems = page.locator("#problems li");
    this.instructions = page.locator("#listing li");
    this.boxes = page.locator("#graph .box");
    this.marked = page.locator(".cm-pointed");
    this.verdict = page.locator("#verdict");
    this.tests = page.locator(".tests li");
    this.result = page.locator("#result");
    this.printed = page.locator(".printed");
    this.tableText = page.getByLabel("Text of the table");
    this.rows = page.locator("#rows");
    this.rowsSummary = page.locator("#rows-summary");
    this.notice = page.getByRole("alert");
  }

  /** Loads the page afresh, with a link's fragment or its parts. */
  async open(link: string | Record<string, string> = ""): Promise<void> {
    const fragment = typeof link === "string" ? link : new URLSearchParams(link);
    await this.page.goto("about:blank");
    await this.page.goto(`${this.url}#${fragment}`);
    await settled(this.page);
  }

  /** Replaces the source in one edit. */
  async write(source: string): Promise<void> {
    await this.source.press("ControlOrMeta+a");
    await paste(this.source, source);
  }

  field(name: string): Locator {
    return this.page.locator("#fields").getByLabel(name, { exact: true });
  }

  /** The cells of one column, counted from 1, in the rows that pass. */
  passing(column: number): Locator {
    return this.rows.locator(`tr.passes td:nth-of-type(${column})`);
  }

  async drop(name: string, bytes: Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ({ name, base64 }) => {
        const transfer = new DataTransfer();
        const content = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        transfer.items.add(new File([content], name));
        return transfer;
      },
      { name, base64: bytes.toString("base64") },
    );
    await this.source.dispatchEvent("drop", { dataTransfer });
  }

  async copyLink(): Promise<string> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.getByRole("button", { name: "Copy link" }).click();
    await expect(this.page.getByRole("button", { name: "Copied" })).toBeVisible();
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

export async function paste(field: Locator, text: string): Promise<void> {
  await field.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
}

export const test = base.extend<{ playground: Playground }, { server: Server }>({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const server = await serve(0, "/any/path/");
      await use(server);
      server.close();
    },
    { scope: "worker" },
  ],

  playground: async ({ page, context, server }, use) => {
    const faults: string[] = [];
    await context.route(
      (url) => !url.href.startsWith(server.url),
      (route) => {
        faults.push(`a request for ${route.request().url()}`);
        return route.abort();
      },
    );
    page.on("pageerror", (error) => faults.push(`${error.stack}`));
    page.on("console", (it) => it.type() === "error" && faults.push(it.text()));
    page.on("dialog", (dialog) => {
      faults.push(`a dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await use(new Playground(page, server.url));
    expect(faults).toEqual([]);
  },
});
