// By keyboard, on a phone, and in light and dark.

import { expect, type Locator, type Page } from "@playwright/test";
import { settled } from "../scripts/visit.ts";
import { test } from "./playground.ts";

/** Fails unless the Tab key gets there, going forward from wherever the focus is. */
async function tabTo(target: Locator): Promise<void> {
  for (let presses = 0; presses < 6; presses++) {
    await target.page().keyboard.press("Tab");
    if (await target.evaluate((it) => it.matches(":focus"))) return;
  }
  throw new Error(`Tab does not reach ${target}`);
}

/** From 0 for black to 255 for white. */
async function brightness(page: Page, property: "color" | "backgroundColor"): Promise<number> {
  const colour = await page.evaluate((name) => getComputedStyle(document.body)[name], property);
  const [red = 0, green = 0, blue = 0] = colour.match(/\d+/g)?.map(Number) ?? [];
  return (red + green + blue) / 3;
}

test("everything works by keyboard alone", async ({ playground, page }) => {
  const { keyboard } = page;
  await playground.open();
  await tabTo(page.getByRole("radio", { name: "TCC" }));
  await keyboard.press("ArrowRight");
  await keyboard.press("ArrowRight");
  await expect(playground.source).toContainText("$au#>=2.5");
  await tabTo(page.getByLabel("Examples"));
  await keyboard.press("ArrowDown");
  await expect(playground.source).toContainText("$au#<11");
  await tabTo(page.getByRole("button", { name: "Copy link" }));

  await tabTo(playground.source);
  await keyboard.press("ControlOrMeta+a");
  await keyboard.type("$au#>1, $cu#>1");
  await settled(page);
  await tabTo(playground.field("cu"));
  await keyboard.type("2");
  await expect(playground.verdict).toHaveText("true");
  await settled(page);
  await tabTo(playground.tests.first());
  await expect(playground.marked).toHaveText("$au#>1");

  await tabTo(playground.tableText);
  await tabTo(playground.instructions.first());
  await keyboard.press("ArrowDown");
  await expect(playground.marked).toHaveText("$cu#>1");
  await expect(playground.instructions.nth(1)).toHaveCSS("outline-style", "solid");
  await keyboard.press("Tab");
  await keyboard.press("Enter");
  await expect(page.locator("#linked-text")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 340, height: 700 }, hasTouch: true });

  test("no example is wider than the screen", async ({ playground, page }) => {
    await playground.open();
    const menu = page.getByLabel("Examples");
    for (const label of await menu.locator("optgroup option").allTextContents()) {
      await menu.selectOption({ label });
      await settled(page);
      const overflowing = await page.evaluate(() =>
        [document.documentElement, ...document.querySelectorAll("section, header")]
          .filter((it) => it.scrollWidth > it.clientWidth)
          .map((it) => it.id || it.tagName),
      );
      expect(overflowing, label).toEqual([]);
    }
  });

  test("a tap shows an instruction's source, though the editor is out of sight", async ({
    playground,
  }) => {
    await playground.open();
    await playground.boxes.last().scrollIntoViewIfNeeded();
    await playground.instructions.nth(1).tap();
    await expect(playground.marked).toHaveText("%ms GT 800");
    await expect(playground.source).not.toBeInViewport();
    await expect(playground.page.locator("#peek")).toHaveText("%ms GT 800");
  });
});

test("the colours follow the system, until the user chooses", async ({ playground, page }) => {
  const expectDark = async (isDark: boolean) => {
    const contrast =
      (await brightness(page, "color")) - (await brightness(page, "backgroundColor"));
    expect(isDark ? contrast : -contrast).toBeGreaterThan(180);
  };
  await page.emulateMedia({ colorScheme: "light" });
  await playground.open();
  await expectDark(false);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectDark(true);
  await page.getByRole("button", { name: "light and dark" }).click();
  await expectDark(false);
  await playground.open();
  await expectDark(false);
});
