// Pasting and dropping tables.

import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { test } from "./playground.ts";

const ORE = { dialect: "datamine", source: "$au#>=2.5, $rock#<>Gneiß" };
const CSV = "hole,au,rock\nA,0.4,basalt\nBé,12.5,basalt\nC,3,Gneiß\nD,2.75,schist\n";
const SEMICOLONS = CSV.replaceAll(",", ";").replaceAll(".", ",");

const FILES: Record<string, Buffer> = {
  "marked.csv": Buffer.from(`\ufeff${CSV}`),
  "crlf.csv": Buffer.from(CSV.replaceAll("\n", "\r\n")),
  "utf-16.txt": Buffer.from(`\ufeff${CSV.replaceAll(",", "\t")}`, "utf16le"),
  "unmarked utf-16be.csv": Buffer.from(CSV, "utf16le").swap16(),
  "windows-1252.csv": Buffer.from(SEMICOLONS, "latin1"),
  "tabs.tsv": Buffer.from(CSV.replaceAll(",", "\t")),
  "titled.csv": Buffer.from(`Assays of May\n\n${CSV.replace("au,rock", " AU ,Rock")}`),
  "packed.csv.gz": gzipSync(CSV),
};

test("a pasted table shows which rows pass, and follows the source", async ({ playground }) => {
  await playground.open(ORE);
  await playground.tableText.fill(`${CSV}"E, ""east""","2,9",schist`);
  await expect(playground.rowsSummary).toHaveText("3 of 5 rows pass");
  await expect(playground.passing(1)).toHaveText(["Bé", "D", 'E, "east"']);
  await expect(playground.rows.locator("tr.fails th")).toHaveText(["2", "no", "4", "no"]);
  await playground.write("$au#<1");
  await expect(playground.passing(1)).toHaveText(["A"]);
});

test("files are read as they are saved", async ({ playground, page }) => {
  await playground.open(ORE);
  for (const [name, bytes] of Object.entries(FILES)) {
    await playground.drop(name, bytes);
    await expect(page.locator("#table-file")).toContainText(name);
    await expect(playground.passing(1), name).toHaveText(["Bé", "D"]);
    await page.getByRole("button", { name: "Clear" }).click();
    await expect(playground.rows).toBeEmpty();
  }
  await expect(playground.source).toHaveText(ORE.source);
});

test("JSON is read by lines or as an array on one line", async ({ playground, page }) => {
  const objects = ['{"res":{"status":200}}', '{"res":{"status":503}}', '{"res":{"status":204}}'];
  await playground.open({ dialect: "golf", source: "res_status greater-equal 400" });
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open a file" }).click();
  const buffer = Buffer.from(objects.join("\n"));
  await (await chooser).setFiles({ name: "log.jsonl", mimeType: "text/plain", buffer });
  await expect(playground.passing(1)).toHaveText([/503/]);

  await page.getByRole("button", { name: "Clear" }).click();
  await playground.tableText.fill(`[${objects.toReversed().join(",")},${objects[1]}]`);
  await expect(playground.rows.locator("tbody th + th")).toHaveText(["no", "yes", "no", "yes"]);
});

test("a bad row names its line, and the advised option goes on", async ({ playground }) => {
  await playground.open({ ...ORE, table: CSV.replace("C,3", "C,3,5") });
  await expect(playground.rows).toContainText(/table:4: the row has 4 cells.*--skip-errors/);
  await expect(playground.rowsSummary).toHaveText("1 of 2 rows passes before the error");
  await playground.options.fill("--skip-errors");
  await expect(playground.passing(1)).toHaveText(["Bé", "D"]);
  await expect(playground.rows).toContainText("skipped 1 row with errors");
});

test("a missing column or value is told of", async ({ playground }) => {
  const table = "hole,au\nA,3\nB,NA\n";
  await playground.open({ dialect: "datamine", source: "$au#>=$cutoff#", table });
  await expect(playground.rows).toContainText("has no column cutoff; its columns are hole, au");
  await playground.options.fill("-v cutoff=2.5");
  await expect(playground.rows.locator(".warning")).toContainText(/table:3.*NA/);
  await playground.options.fill("-v cutoff=2.5 --missing skip");
  await expect(playground.passing(1)).toHaveText(["A"]);
});

test("an example's table is no error beside another condition", async ({ playground }) => {
  await playground.open();
  await playground.write("%n GT 1");
  await expect(playground.rows.locator(".note")).toContainText("came with an example");
  await playground.tableText.fill("m\n1");
  await expect(playground.rows.locator(".error")).toContainText("has no column n");
});

test("a spreadsheet is refused by name", async ({ playground }) => {
  await playground.open(ORE);
  await playground.drop(
    "assays.xlsx",
    Buffer.from("PK\x03\x04\x14\0\0\0\x08\0".repeat(9), "latin1"),
  );
  await expect(playground.rows.locator(".error")).toContainText(/assays\.xlsx.*(zip|spreadsheet)/i);
});
