// The parts of a patient's form and answer.

import { readFileSync } from "node:fs";

import { type Page, expect } from "@playwright/test";

import { checkout } from "./demo";
import { press } from "./people";

export const file = (name: string, ...lines: string[]) => ({
  name,
  mimeType: "text/plain",
  buffer: Buffer.from(lines.join("\r\n")),
});

const daysAgo = (days: number) => new Date(new Date().setDate(new Date().getDate() - days));

/** As in a file or a date field. */
export const isoDay = (ago: number) => daysAgo(ago).toLocaleDateString("sv");

/** As the pages write it. */
export function shownDay(ago: number) {
  const [, month, day, year] = daysAgo(ago).toDateString().split(" ");
  return `${Number(day)} ${month} ${year}`;
}

export const dayCard = (page: Page, ago: number) =>
  page.getByRole("group", { name: new RegExp(` ${shownDay(ago)}$`) });

/** A day's row under an answer. */
export const recorded = (page: Page, ago: number) =>
  page
    .locator(".record > li")
    .filter({ has: page.getByRole("heading", { name: shownDay(ago), exact: true }) });

/** The cells of a row of the review table. */
export const reviewed = (page: Page, label: string) =>
  page
    .getByRole("region", { name: "Your days" })
    .getByRole("row", { name: label })
    .getByRole("cell");

export const helpWords = (page: Page) => page.getByRole("note", { name: "When to get help" });

/** Answers yes to the lasting findings that `yes` matches, and no to the rest. */
export async function answerProfile(page: Page, yes?: RegExp) {
  const questions = page.getByRole("region", { name: "About you" }).getByRole("group");
  await expect(questions.first()).toBeVisible();
  for (const question of await questions.all()) {
    const name = yes?.test(await question.innerText()) ? "Yes" : "No";
    await question.getByRole("radio", { name }).check();
  }
}

/** The patient's view of a model, which needs no account. */
export async function openSandbox(page: Page, model: string) {
  await page.goto("/sandbox");
  await page.getByLabel("Open a file").setInputFiles(checkout(model));
  const { title } = JSON.parse(readFileSync(checkout(model), "utf8")) as { title: string };
  // Opening the file resets the tabs, at a moment that the page does not announce.
  await expect(async () => {
    await press(page, "Patient's view");
    await expect(page.getByRole("heading", { name: title })).toBeVisible({ timeout: 1000 });
  }).toPass();
}

/** How many sheets of A4 the page prints on. */
export async function printedSheets(page: Page) {
  const pdf = await page.pdf({ format: "A4" });
  return pdf.toString("latin1").match(/\/Type \/Page\b/g)?.length;
}

export async function exportedBundle(page: Page) {
  const download = page.waitForEvent("download");
  await press(page, "Export for my clinic (FHIR)");
  return readFileSync(await (await download).path(), "utf8");
}
