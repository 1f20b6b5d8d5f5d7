import { readFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import {
  answer,
  centre,
  checks,
  connect,
  drag,
  drawSmallPathway,
  enter,
  exported,
  panel,
  start,
  state,
  unfold,
} from "../support/editor";
import { MARKUP, checkout, expect, expectPresentable, test } from "../support/fixtures";
import { fill, press } from "../support/people";

const PAPER = "The P-Med paper's example (illustrative)";

const importText = (page: Page, text: string) =>
  page
    .getByLabel("Import")
    .setInputFiles({ name: "mine.json", mimeType: "text/plain", buffer: Buffer.from(text) });

const plans = (page: Page) => page.locator(".ed-plan");

test("a pathway is drawn with the mouse, checked as it grows, and tried on a patient", async ({
  page,
}) => {
  await start(page, "Blank pathway");
  await expect(checks(page)).toContainText("No path leads from the start");
  await drawSmallPathway(page);
  await expect(checks(page)).toContainText("2 paths");

  await state(page, "Mild fever").click();
  await enter(page, { "Body temperature, upper bound": "36" });
  await expect(state(page, "Mild fever").locator(".ed-flag")).toBeVisible();
  await state(page, "Diagnosis").click();
  await checks(page)
    .getByRole("button", { name: /Mild fever.*is empty/ })
    .click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Mild fever");
  await enter(page, { "Body temperature, upper bound": "3x" });
  await expect(panel(page)).toContainText("It is still 36");
  await page.keyboard.press("Control+z");
  await expect(page.getByLabel("Body temperature, upper bound")).toHaveValue("36");
  await page.keyboard.press("Control+z");
  await expect(page.getByLabel("Body temperature, upper bound")).toHaveValue("39");

  await connect(page, "Diagnosis", "Recovered");
  for (let step = 0; step < 2; step++) {
    await page.keyboard.press("Control+z");
    await expect(page.locator(".ed:focus-within")).toBeVisible();
  }
  await page.keyboard.press("Control+y");
  await expect(checks(page).getByRole("status")).toHaveText("1 warning");

  await connect(page, "Mild fever", "Mild fever", "Wait a day", 4);
  await press(page, "Test patients");
  await press(page, "Try a patient");
  const take = (reading: string) => enter(page, { "Body temperature (°C)": reading });
  await take("39,4");
  await expect(plans(page)).toHaveText([/weight 3/, /weight 7.*Wait a day/, /weight 9/]);
  await expect(state(page, "High fever")).toContainText("Day 1 · Plans 1–3");
  await expect(page.locator(".ed-label.lit")).toHaveText([/Paracetamol/, /Rest and fluids/]);
  await plans(page).last().click();
  await expect(page.locator(".ed-label.lit")).toHaveText([/Intravenous/]);
  await expectPresentable(page);
  await take("36");
  await expect(panel(page)).toContainText("Day 1 fits no state");
  await take("102");
  await expect(answer(page)).toContainText("outside the plausible range");
});

test("states are moved, duplicated, deleted and laid out, and all of it is undone", async ({
  page,
}) => {
  await start(page, PAPER);
  await expect(checks(page)).toContainText("The gap covers");
  await press(page, "Fit to view");
  const original = await exported(page, "JSON");
  const face = state(page, "Near target").locator(".face");
  const before = await centre(face);
  await drag(page, before, { x: before.x + 90, y: before.y });
  expect((await centre(face)).x - before.x).toBeCloseTo(90, -1);

  await page.keyboard.press("Control+d");
  await expect(checks(page)).toContainText("Near target (copy): It is unreachable");
  await state(page, "Hospitalize").click();
  await page.keyboard.press("Delete");
  await expect(checks(page)).toContainText("Mild hypertension: It is a dead end");
  await press(page, "Tidy up");
  const changed = await exported(page, "JSON");

  const fitted = (await face.boundingBox())!;
  const corner = (await page.locator(".ed-canvas").boundingBox())!;
  const from = { x: corner.x + 10, y: corner.y + 10 };
  await drag(page, from, { x: from.x + 60, y: from.y });
  expect((await face.boundingBox())!.x - fitted.x).toBeCloseTo(60, 0);
  await page.mouse.wheel(0, -100);
  await expect.poll(async () => (await face.boundingBox())!.width).toBeGreaterThan(fitted.width);
  await press(page, "Fit to view");
  expect(await face.boundingBox()).toEqual(fitted);

  for (let step = 0; step < 4; step++) await press(page, "Undo");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  expect(await exported(page, "JSON")).toBe(original);
  for (let step = 0; step < 4; step++) await page.keyboard.press("Control+Shift+z");
  expect(await exported(page, "JSON")).toBe(changed);
});

test("the table builds a pathway by keyboard alone", async ({ page }) => {
  const { keyboard } = page;
  const focusIsOn = (label: string) =>
    expect(page.getByLabel(label, { exact: true })).toBeFocused();
  const activate = async (name: string, key = "Tab") => {
    const focusedText = () => document.activeElement?.textContent;
    for (let stops = 0; (await page.evaluate(focusedText)) !== name; stops++) {
      expect(stops, `${key} should reach ${name}`).toBeLessThan(60);
      await keyboard.press(key);
    }
    await keyboard.press("Enter");
  };
  await start(page, "Blank pathway");
  await activate("Table");
  await activate("Add state");
  await focusIsOn("Name of state 3");
  await keyboard.type("Fast pulse");
  await activate("Edit the cases of Fast pulse: No cases");
  await focusIsOn("Name");
  await activate("Add a case");
  await activate("Add a test");
  await activate("Heart rate");
  await focusIsOn("Heart rate, lower bound");
  await keyboard.type("110");
  await keyboard.press("Enter");
  await keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "Heart rate ≥ 110" })).toBeFocused();

  await activate("Transitions", "Shift+Tab");
  await activate("Add transition");
  await focusIsOn("From, in transition 1");
  await keyboard.press("End");
  await activate("Add transition", "Shift+Tab");
  await focusIsOn("From, in transition 2");
  for (const key of ["Tab", "ArrowDown", "Tab", "ArrowUp"]) await keyboard.press(key);
  await focusIsOn("Treatment of transition 1");
  await keyboard.type("Beta-blocker");

  await expect(checks(page).getByRole("status")).toHaveText("1 warning");
  expect(JSON.parse(await exported(page, "JSON"))).toMatchObject({
    states: [{}, {}, { label: "Fast pulse", when: [{ ranges: { heart_rate: { gte: 110 } } }] }],
    transitions: [
      { from: "s2", to: "end", treatment: "Beta-blocker" },
      { from: "start", to: "s2", treatment: null },
    ],
  });
  await expectPresentable(page);
});

test("markup stays text on the canvas, in the panel and in every export", async ({ page }) => {
  await start(page, PAPER);
  await fill(page, { Title: MARKUP });
  await press(page, "Form");
  await unfold(page, "Thirst");
  await press(page, "Remove");
  await expect(page.getByRole("alert")).toContainText("“Thirst” is used in 2 states");
  await fill(page, { Name: MARKUP });
  await unfold(page, "Blood glucose");
  await expectPresentable(page);
  await press(page, "Diagram");
  await expect(checks(page)).toContainText("The gap covers");
  await press(page, "Fit to view");
  await page.locator(".ed-label", { hasText: "Therapy A" }).click();
  await fill(page, { Treatment: MARKUP });
  await state(page, "Moderate diabetes").click();
  await fill(page, { Name: MARKUP, "Advice for the patient": MARKUP });
  await expect(state(page, MARKUP)).toContainText("<img src=x");
  await expectPresentable(page);

  const picture = await page.evaluate(
    (text) => {
      const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
      const tags = new Set([...parsed.querySelectorAll("*")].map((element) => element.localName));
      return { tags: [...tags].sort(), title: parsed.title };
    },
    await exported(page, "SVG"),
  );
  expect(picture).toEqual({ tags: ["g", "path", "rect", "svg", "text", "title"], title: MARKUP });
  const mermaid = await exported(page, "Mermaid");
  expect(mermaid).toContain("Near target");
  expect(mermaid).not.toContain("<img");
  expect(JSON.parse(await exported(page, "JSON"))).toMatchObject({ title: MARKUP });
});

test("a bad file changes nothing, and one of 200 states can be worked on", async ({ page }) => {
  await start(page, PAPER);
  const paper = await exported(page, "JSON");
  for (const [text, reason] of [
    [paper.slice(0, 300), "not valid JSON"],
    [paper.replace('"weight"', '"wieght"'), "unknown field `wieght`"],
    [readFileSync(checkout("examples/n1-probe.pattern.json"), "utf8"), "it is a DNA pattern"],
  ] as const) {
    await importText(page, text);
    await expect(page.getByRole("alert")).toContainText(reason);
  }
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();

  const states = Array.from({ length: 200 }, (_, n) => ({
    id: `q${n}`,
    label: `Stage ${n}`,
    final: n >= 100,
    when: [{ present: ["thirst"] }],
  }));
  const transitions = states
    .slice(1)
    .map(({ id }, n) => ({ from: `q${n >> 1}`, to: id, weight: 1 }));
  await importText(page, JSON.stringify({ ...JSON.parse(paper), states, transitions }));
  await expect(page.locator(".ed-state")).toHaveCount(200);
  await expect(checks(page)).toContainText("100 paths");
  await page.getByLabel("Go to a state").selectOption("Stage 180");
  await expect(state(page, "Stage 180")).toBeInViewport({ ratio: 1 });
  await fill(page, { Name: "Far away" });
  await press(page, "Table");
  await expect(page.getByLabel("Name of state 181")).toHaveValue("Far away");
  await fill(page, { Filter: "far" });
  await expect(page.getByRole("row")).toHaveCount(2);
});

test("a DNA pattern is edited while its test follows", async ({ page }) => {
  await start(page, "SARS-CoV-2 N1 probe (illustrative)");
  const verdict = page.locator(".ed-verdict");
  await page
    .locator(".ed-pattern input[type=file]")
    .setInputFiles(checkout("examples/n1-probe.fasta"));
  await expect(verdict).toContainText("Match, with 1 error");
  await enter(page, { "Errors allowed": "0" });
  await expect(verdict).toContainText("No match");
  await fill(page, { Bases: "ggt cca cca aac gta atg cgg RGT" });
  await page.getByLabel("Both strands").check();
  await expect(verdict).toContainText("Match, with 0 errors");
  await expectPresentable(page);
  await fill(page, { Bases: "ACGTX" });
  await expect(page.locator(".ed-pattern")).toContainText("'X' at position 5");
  await expect(verdict).toBeEmpty();
});
