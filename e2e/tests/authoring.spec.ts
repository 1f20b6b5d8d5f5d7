// Format 2 in the editor, and the guards on an author's work.

import type { Page } from "@playwright/test";

import {
  answer,
  centre,
  checks,
  drawSmallPathway,
  enter,
  exported,
  panel,
  start,
  state,
  unfold,
} from "../support/editor";
import { MARKUP, expect, expectPresentable, test } from "../support/fixtures";
import { fill, follow, newDraft, press, publish, row, signIn, unique } from "../support/people";

const PRESSURE = "High blood pressure (illustrative)";
const NEWS2 = "NEWS2 early warning score (illustrative)";

const status = (page: Page) => checks(page).getByRole("status");
const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

async function addTest(page: Page, name: string) {
  await page.getByRole("button", { name: "Add a test", exact: true }).last().click();
  await press(page.getByRole("group", { name: "Add a test" }), name);
}

test("all of format 2 is made with no JSON, and tried on a patient", async ({ page }) => {
  await start(page, "Blank pathway");
  await drawSmallPathway(page);

  await test.step("a question with choices, a lasting fact and a formula", async () => {
    await press(page, "Form");
    await press(page, "Add a question with choices");
    await enter(page, { "New question": "Shivering" });
    await fill(page, { "Choice 1": "None", "Choice 2": MARKUP });
    await press(page, "Add a choice");
    await fill(page, { "Choice 3": "Violent" });
    await enter(page, { "New finding": "Liver disease" });
    await unfold(page, "Liver disease");
    await field(page, "Asked").selectOption("Once, in the profile");

    await press(page, "Add a formula");
    await enter(page, { "New formula": "Rise" });
    const formula = field(page, "Formula");
    await expect(formula).toBeFocused();
    await formula.pressSequentially("body");
    await expect(formula).toHaveAccessibleDescription(/No measurement has the id “body”/);
    await formula.press("Enter");
    await formula.pressSequentially(" - low");
    const suggestions = page.getByRole("group", { name: "Suggestions" });
    await suggestions.getByRole("button", { name: "Lowest over days" }).click();
    await suggestions.getByRole("button", { name: "Body temperature" }).click();
    await expect(formula).toHaveValue("temperature - min(temperature, 7)");
    await fill(page, { Unit: "Cel" });
    await expectPresentable(page);
  });

  await test.step("a score, as a table of bands", async () => {
    await press(page, "Scores");
    await enter(page, { "New score": "Warning" });
    for (const name of ["Body temperature", "Shivering"]) {
      await press(page, "Add a row");
      await press(page, name);
      await expect(field(page, `${name}, 1 point`)).toBeFocused();
    }
    await enter(page, {
      "Body temperature, 3 points if low": "<= 35",
      "Body temperature, 1 point": "38.1-39",
      "Body temperature, 2 points": ">39",
      "Shivering, 3 points": "2",
    });
    await expect(row(page, "Body temperature")).toContainText("35.1–38.0");
    await field(page, "Show the total to the patient").check();
    await expectPresentable(page);
    await press(page, "Items");
    await press(page, "Add an item");
    await addTest(page, "Rise");
    await enter(page, { "Rise, lower bound": "2", Points: "4" });
  });

  await test.step("an alert, and a condition on a step", async () => {
    await press(page, "Alerts");
    await enter(page, { "New alert": "Possible sepsis" });
    await fill(page, {
      "What the patient should do": "Call now.",
      "When to get help at once": "If confused.",
    });
    await field(page, "Level").selectOption("Emergency");
    await addTest(page, "Warning");
    await enter(page, { "Warning, lower bound": "5" });
    await press(page, "Add a case");
    await addTest(page, "Shivering");
    await field(page, "Shivering, lower bound").selectOption("Violent (2)");
    await expectPresentable(page);

    await press(page, "Diagram");
    await page.locator(".ed-label", { hasText: "Paracetamol" }).click();
    await press(page, "Add a condition");
    await addTest(page, "Liver disease");
    await field(page, "Liver disease").selectOption("No");
    await expect(page.locator(".ed-label", { hasText: "Paracetamol" })).toContainText("Only if");
  });

  await test.step("a patient is tried, and saved with the answer", async () => {
    await press(page, "Test patients");
    await press(page, "Try a patient");
    await enter(page, { "Body temperature (°C)": "38; 42" });
    await expect(answer(page)).toContainText("Emergency: Possible sepsis, on day 1");
    await expect(answer(page)).toContainText("Warningat least 6");
    await expect(page.locator(".ed-plan").first()).toContainText("Paracetamol");
    await page.getByRole("button", { name: /^Profile/ }).click();
    await field(page, "Liver disease").check();
    await expect(page.locator(".ed-plan")).toHaveText([/Intravenous/]);
    await enter(page, { "If the answer is right, save it as": MARKUP });
    await expect(status(page)).toContainText("1 test passed");
    await expectPresentable(page);
  });

  expect(JSON.parse(await exported(page, "JSON"))).toMatchObject({
    format: "pmed-pathway/2",
    emergency: "If confused.",
    measurements: [
      {},
      { options: [{ value: 0 }, { label: MARKUP }, { value: 2 }] },
      { id: "rise" },
    ],
    findings: [{ id: "liver_disease", once: true }],
    scores: [{ show: true, items: { length: 5 } }],
    alerts: [
      {
        level: "emergency",
        when: [{ ranges: { warning: { gte: 5 } } }, { ranges: { shivering: { gte: 2 } } }],
      },
    ],
    transitions: [{}, { when: [{ absent: ["liver_disease"] }] }, {}, {}],
    tests: [
      { profile: { liver_disease: true }, expect: { state: "s2", alerts: ["possible_sepsis"] } },
    ],
  });

  await press(page, "Patient's view");
  await expect(page.getByText("If confused.").last()).toBeAttached();
  await expect(page.locator(".preview")).toContainText("Liver disease");
});

test("a gap becomes a test patient, who fails until it is closed", async ({ page }) => {
  await start(page, "Blank pathway");
  await drawSmallPathway(page);
  await checks(page).getByText("has not looked").click();
  await expect(checks(page).getByText("Days with a value missing")).toBeVisible();
  await press(page, "Make it a test patient");
  await expect(answer(page)).toContainText("Day 1 fits no state");
  await field(page, "The best plan starts at").selectOption("Mild fever");
  await expect(checks(page)).toContainText("Expected “Mild fever” but gets no plan.");

  await page.getByLabel("Go to a state").selectOption("Mild fever");
  await enter(page, { "Body temperature, lower bound": "" });
  await expect(status(page)).toHaveText("No problems1 test passed");
  await page.getByLabel("Can last several days in a row").uncheck();
  await expect(checks(page)).toContainText("Mild fever: It cannot take the same readings two days");
});

test("a half-typed number is never a threshold, and the sandbox keeps edits", async ({ page }) => {
  await start(page, NEWS2);
  await press(page, "Alerts");
  await unfold(page, "A score of 7 or more");
  const bound = page.getByLabel(/, lower bound/);
  const summary = page.locator(".ed-page .ed-fold > button").first();
  await bound.selectText();
  await bound.pressSequentially("1");
  await expect(summary).toContainText("≥ 7");
  await bound.pressSequentially("O");
  await expect(checks(page)).toContainText("“1O” was not taken");
  await expect(status(page)).toContainText("1 error");
  await press(page, "Scores");
  await expect(page.locator(".toast")).toContainText("It is still 7.");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await expect(status(page)).toContainText("No problems");

  await enter(page, { "Pulse, 3 points": ">= 132" });
  await expect(status(page)).toContainText("failing test");
  await page.getByLabel("Start from").selectOption(PRESSURE);
  await press(page, "Keep editing");
  await follow(page, "Sign in");
  await page.goBack();
  await expect(status(page)).toContainText("failing test");
  const asked = page.waitForEvent("dialog");
  await page.evaluate(() => void setTimeout(() => location.reload()));
  await (await asked).dismiss();
  await page.getByLabel("Start from").selectOption(PRESSURE);
  await press(page, "Discard and open");
  await expect(field(page, "Title")).toHaveValue(PRESSURE);
});

test("a large graph opens readably on its start, with an overview", async ({ page }) => {
  for (const width of [1360, 390]) {
    await page.setViewportSize({ width, height: 900 });
    await start(page, PRESSURE);
    const first = page.locator(".ed-state").first().locator(".face");
    await page.locator(".ed-canvas").scrollIntoViewIfNeeded();
    await expect(first).toBeInViewport({ ratio: 1 });
    expect((await first.boundingBox())!.width).toBeGreaterThan(0.8 * 210);
    const last = await centre(page.locator(".ed-overview .state").last());
    await page.mouse.click(last.x, last.y);
    await expect(page.locator(".ed-state").last().locator(".face")).toBeInViewport({ ratio: 1 });
    await press(page, "Fit to view");
    await expect(page.locator(".ed-overview")).toHaveCount(0);
  }
});

test("one action upgrades format 1, and a patient keeps their plans", async ({ page }) => {
  await start(page, "The P-Med paper's example (illustrative)");
  await press(page, "Test patients");
  await press(page, "Example");
  await expect(state(page, "Near target")).toContainText("Day 3");
  const plans = await page.locator(".ed-plan").allTextContents();
  await press(panel(page), "Upgrade to format 2");
  await expect(field(page, "If the answer is right, save it as")).toBeVisible();
  await expect(page.locator(".ed-plan")).toHaveText(plans);
  expect(JSON.parse(await exported(page, "JSON"))).toMatchObject({ format: "pmed-pathway/2" });
});

test("publishing shows what changed and for whom, and an earlier version is restored", async ({
  page,
  cli,
  demo,
}) => {
  const service = unique("Early warning");
  await cli.signIn(demo.hospital);
  const opened = () => cli.run<object>(demo.hospital, "hospital", "open", service);
  await signIn(page, demo.hospital);
  await newDraft(page, "NEWS2");
  await publish(page, service);
  const first = await opened();

  await press(row(page, service), "Edit");
  await press(page, "Scores");
  await fill(page, { "Pulse, 3 points": ">= 14O" });
  await press(page, "Publish…");
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("“>= 14O” was not taken");
  await press(page, "Back to the draft");
  await enter(page, { "Pulse, 3 points": ">= 140" });
  await press(page, "Diagram");
  await page.getByLabel("Go to a state").selectOption("Score 0");
  await page.getByLabel("Can last several days in a row").uncheck();

  await press(page, "Publish…");
  await expect(dialog).toContainText("Score 0: It cannot take the same readings");
  const changes = dialog.getByRole("region", { name: "Changes since version 1" });
  await expect(changes).toContainText(/Was 3 points for Pulse ≥ 131.*Now 3 points for Pulse ≥ 140/);
  await expect(dialog.getByRole("region", { name: "get another answer" })).toContainText("131");
  await expectPresentable(page);
  await press(page, "Encrypt and publish");
  await expect(dialog).toContainText("A test patient fails");
  expect(await opened()).toEqual(first);
  await page.getByLabel("Publish anyway").check();
  await press(page, "Encrypt and publish");
  await expect(row(page, service)).toContainText("Version 2");
  expect(await opened()).not.toEqual(first);

  await press(row(page, service), "Versions");
  await expectPresentable(page);
  await press(dialog, "Restore");
  await publish(page);
  await expect(row(page, service)).toContainText("Version 3");
  expect(await opened()).toEqual(first);
});
