import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { MARKUP, checkout, expect, expectPresentable, test } from "../support/fixtures";
import { press } from "../support/people";

const fault = (name: string) => checkout(`testdata/faults/${name}`);

async function openSandbox(page: Page, model: string) {
  await page.goto("/sandbox");
  await page.getByLabel("Open a file").setInputFiles(fault(model));
  const { title } = JSON.parse(readFileSync(fault(model), "utf8")) as { title: string };
  // Opening the file resets the tabs, at a moment that the page does not announce.
  await expect(async () => {
    await press(page, "Patient's view");
    await expect(page.getByRole("heading", { name: title })).toBeVisible({ timeout: 1000 });
  }).toPass();
}

test("a shared scale asks whose rows count, and the answer can be kept", async ({ page }, info) => {
  const other = MARKUP.replaceAll(/[",]/g, "");
  const table = readFileSync(fault("shared-device.csv"), "utf8").replace("Member B", other);
  const card = page.getByRole("group", { name: "scale.csv" });
  const give = async () => {
    await openSandbox(page, "weight.pathway.json");
    const file = { name: "scale.csv", mimeType: "text/csv", buffer: Buffer.from(table) };
    await page.getByLabel("Choose files").setInputFiles(file);
  };
  const stored = () => page.evaluate(() => JSON.stringify(localStorage));

  await give();
  await expect(card.getByRole("alert")).toContainText("several patients");
  await expectPresentable(page);
  await press(card, "Only Member A");
  await expect(card).toContainText('from "WEIGHT (kg)": 2 readings');
  await expect(card).toContainText(/Rows with "<img.*under "Family Members"/);
  await expect(page.getByRole("region", { name: "Your days" })).toContainText("58.6");
  await expect(page.getByRole("region", { name: "Your days" })).not.toContainText("96.4");
  expect(await stored()).toBe("{}");
  await press(card, "Remember for files like this");
  await expect(card.getByText("Kept", { exact: true })).toBeVisible();
  expect(await stored()).not.toContain("Member");

  await give();
  await expect(card.getByText("Kept", { exact: true })).toBeVisible();
  await expect(card).toContainText('from "WEIGHT (kg)": 2 readings');
  await card.getByText("What each column means").click();
  await expect(card).toContainText("Says which rows count");
  await expectPresentable(page);
  await card.screenshot({ path: info.outputPath("card.png") });
  await press(card, "Start this file again");
  await expect(card.getByRole("alert")).toContainText("several patients");
  expect(await stored()).toBe("{}");
});

test("a circular record is searched across its origin", async ({ page }) => {
  await openSandbox(page, "probe.pattern.json");
  const form = page.locator(".intake");
  await form.getByLabel("Choose a file").setInputFiles(fault("not-a-sequence.txt"));
  await expect(form.getByRole("alert")).toContainText("FASTA, FASTQ, GenBank");
  await form.getByLabel("Choose a file").setInputFiles(fault("circular.gb"));
  await expect(form.getByText("The record is circular")).toBeVisible();
  await press(form, "Check my sample");
  await expect(page.getByText(/exactly/).first()).toBeVisible();
});
