// Working the pathway editor.

import { readFileSync } from "node:fs";

import { type Locator, type Page, expect } from "@playwright/test";

import { press } from "./people";

interface Point {
  x: number;
  y: number;
}

export const panel = (page: Page) => page.getByRole("region", { name: "Side panel" });

export const checks = (page: Page) => page.getByRole("region", { name: "Checks" });

/** A state's box on the canvas. */
export const state = (page: Page, name: string) =>
  page.locator(`.ed-state[data-name=${JSON.stringify(name)}]`);

export const answer = (page: Page) => page.getByRole("group", { name: "Answer" });

/** Opens the sandbox on an example or a blank. */
export async function start(page: Page, label: string) {
  await page.goto("/sandbox");
  await page.getByLabel("Start from").selectOption({ label });
}

export async function exported(page: Page, format: string) {
  await press(page, "Export");
  const saved = page.waitForEvent("download");
  await page.getByRole("button", { name: `(${format})` }).click();
  return readFileSync(await (await saved).path(), "utf8");
}

/** Types into fields, each followed by Enter, without which a number is not taken. */
export async function enter(within: Page | Locator, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) {
    const field = within.getByLabel(label, { exact: true });
    await field.fill(value);
    await field.press("Enter");
  }
}

/** Opens the line of a measurement, a finding or an alert. */
export const unfold = (page: Page, name: string) =>
  page
    .locator(".ed-page .ed-fold > button", { has: page.locator("strong", { hasText: name }) })
    .first()
    .click();

export async function centre(target: Locator): Promise<Point> {
  const { x, y, width, height } = (await target.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

export async function drag(page: Page, from: Point, to: Point) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

/** Types over the field that has just been given the focus. */
async function typeInto(page: Page, label: string, text: string) {
  const field = panel(page).getByLabel(label, { exact: true });
  await expect(field).toBeFocused();
  await field.fill(text);
}

/** Double-clicks the canvas, so many pixels from its centre, and names the new state. */
export async function addState(page: Page, name: string, right: number, down: number) {
  const { x, y } = await centre(page.locator(".ed-canvas"));
  await page.mouse.dblclick(x + right, y + down);
  await typeInto(page, "Name", name);
}

/** Drags from one state's knob to another state, and describes the new transition. */
export async function connect(page: Page, from: string, to: string, treatment = "", weight = 1) {
  const knob = await centre(state(page, from).locator(".ed-knob"));
  await drag(page, knob, await centre(state(page, to).locator(".face")));
  await typeInto(page, "Treatment", treatment);
  await enter(panel(page), { Weight: `${weight}` });
}

/** Gives the selected state a case: `vital` is at least `lower` and below `upper`. */
export async function addRange(page: Page, vital: string, lower: string, upper = "") {
  await press(page, "Add a case");
  const addTest = page.getByRole("button", { name: "Add a test" }).last();
  await expect(addTest).toBeFocused();
  await addTest.click();
  await press(page, vital);
  const added = page.locator(".ed-case").last();
  await expect(added.getByLabel(`${vital}, lower bound`)).toBeFocused();
  await enter(added, { [`${vital}, lower bound`]: lower, [`${vital}, upper bound`]: upper });
}

const [HIGH, MILD] = ["High fever", "Mild fever"];
const [COOL, REST, ADMIT] = ["Paracetamol every six hours", "Rest and fluids", "Intravenous drip"];

/** What `drawSmallPathway` draws, and the plans that it gives for one day of `readings`. */
export const SMALL_PATHWAY = {
  words: [HIGH, MILD, COOL, REST, ADMIT],
  readings: { "Body temperature": "39.4" },
  plans: [
    {
      weight: 3,
      state: HIGH,
      steps: [
        { treatment: COOL, state: MILD },
        { treatment: REST, state: "Recovered" },
      ],
    },
    { weight: 9, state: HIGH, steps: [{ treatment: ADMIT, state: "Recovered" }] },
  ],
};

/** Turns a blank pathway into one for fever. */
export async function drawSmallPathway(page: Page) {
  await addState(page, HIGH, -220, -40);
  await addRange(page, "Body temperature", "39");
  await addState(page, MILD, 240, 40);
  await addRange(page, "Body temperature", "37,5", "39");
  await connect(page, "Diagnosis", HIGH);
  await connect(page, HIGH, MILD, COOL, 2);
  await connect(page, MILD, "Recovered", REST, 1);
  await connect(page, HIGH, "Recovered", ADMIT, 9);
  await expect(checks(page)).toContainText("The gap covers “Body temperature” up to 37.4");
}
