// What users do in more than one test.

import { randomUUID } from "node:crypto";

import { type Locator, type Page, expect } from "@playwright/test";

import type { Cli, Person } from "./cli";
import type { Demo, SignIn } from "./demo";

/** A name that no other test uses. */
export const unique = (name: string) => `${name} ${randomUUID().slice(0, 8)}`;

export const newPerson = (name: string): Person => ({
  name: unique(name),
  username: `user-${randomUUID().slice(0, 8)}`,
  password: unique("plain words, ünïcode"),
});

export const press = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).click();

export const follow = (within: Page | Locator, name: string) =>
  within.getByRole("link", { name, exact: true }).click();

export const row = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });

export const card = (page: Page, text: string) =>
  page.getByRole("article").filter({ hasText: text });

/** Presses a button, fills in its dialog, and presses the same button there. */
export async function confirm(
  within: Page | Locator,
  name: string,
  fields: Record<string, string> = {},
) {
  await press(within, name);
  const dialog = within.getByRole("dialog");
  await fill(dialog, fields);
  await press(dialog, name);
  await expect(dialog).toHaveCount(0);
}

export async function fill(within: Page | Locator, fields: Record<string, string>) {
  for (const [label, value] of Object.entries(fields)) {
    await within.getByLabel(label, { exact: true }).fill(value);
  }
}

export async function submitSignIn(page: Page, { username, password }: SignIn) {
  await fill(page, { Username: username, Password: password });
  await press(page, "Sign in");
}

export async function signIn(page: Page, user: SignIn, path = "/sign-in") {
  await page.goto(path);
  await submitSignIn(page, user);
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
}

/** Reads the secret on show, and says that it is saved. */
export async function keepSecret(page: Page) {
  const secret = await page.locator(".secret").innerText();
  await page.getByLabel("somewhere safe").check();
  return secret;
}

/** Returns the recovery code. */
export async function signUp(page: Page, user: Person, role: "patient" | "hospital") {
  await page.goto(`/sign-up/${role}`);
  const code = await submitSignUp(page, user, role);
  await expect(page).toHaveURL(`/${role}`);
  return code;
}

export async function submitSignUp(page: Page, user: Person, role: "patient" | "hospital") {
  await fill(page, {
    [role === "patient" ? "Your name" : "Hospital's name"]: user.name,
    Username: user.username,
    Password: user.password,
    "Repeat the password": user.password,
  });
  await press(page, "Create account");
  const code = await keepSecret(page);
  await press(page, "Continue");
  return code;
}

/** From the hospital's list of invitations to the sheet. Returns the link. */
export async function invite(page: Page, service: string, fields: Record<string, string> = {}) {
  await press(page, "Invite a patient");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Service", { exact: true }).selectOption(service);
  await fill(dialog, fields);
  await press(dialog, "Make the invitation");
  return page.locator(".invitation .secret").innerText();
}

export async function newDraft(page: Page, starter: string) {
  await press(page, "New draft");
  await page.getByRole("dialog").getByRole("button", { name: starter }).click();
  await expect(page.getByLabel("Title", { exact: true })).toBeVisible();
}

export async function publish(page: Page, listing?: string) {
  await press(page, "Publish…");
  if (listing) await page.getByLabel("Listing name").fill(listing);
  await press(page, "Encrypt and publish");
  await expect(page).toHaveURL("/hospital");
}

/** Says of the files' days that no finding applies, if the form asks. */
export async function answerFileDays(page: Page) {
  await expect(page.locator(".intake-file").first()).toBeVisible();
  await expect(page.getByRole("button", { name: "Get my plans" })).toBeEnabled();
  const none = page.getByRole("button", { name: "None of these on" });
  if (await none.isVisible()) await none.click();
}

/** From "My care" to a sent query, with a file for its input. */
export async function sendFile(page: Page, service: string, file: string) {
  await card(page, service).getByRole("link").first().click();
  await page.locator("input[type=file]").setInputFiles(file);
  const send = page.getByRole("button", { name: /^(Get my plans|Check my sample)/ });
  if ((await send.innerText()).includes("plans")) await answerFileDays(page);
  await send.click();
}

/** Types a set of readings into a day of the patient's form. */
export async function enterReadings(within: Locator, values: Record<string, string>) {
  for (const [name, value] of Object.entries(values)) {
    await within.getByRole("textbox", { name }).last().fill(value);
  }
}

/** Types one more day, with no findings, into the patient's form, which starts with one. */
export async function enterDay(page: Page, index: number, values: Record<string, string>) {
  if (index > 0) await press(page, "Add a day");
  const day = page.locator(".intake-day").nth(index);
  await day.getByLabel("Date").fill(`2026-03-0${index + 1}`);
  await enterReadings(day, values);
  for (const none of await day.getByLabel("None of these").all()) await none.check();
}

export interface Plan {
  state: string;
  steps: { treatment: string | null; state: string }[];
}

/** The plans on the page, folded ones too, in the form that the CLI prints but with no weights. */
export async function shownPlans(page: Page): Promise<Plan[]> {
  await expect(page.locator(".plan").first()).toBeAttached();
  return page.locator(".plan").evaluateAll((plans) =>
    plans.map((plan) => ({
      state: plan.querySelector(".plan-state")!.textContent,
      steps: [...plan.querySelectorAll(".plan-treatment")].map((step) => ({
        treatment: step.textContent === "No treatment at this step" ? null : step.textContent,
        state: step.nextElementSibling!.textContent.replace("Next stage: ", ""),
      })),
    })),
  );
}

/** Makes a patient with a certificate for one of the sample hospital's services, by the CLI. */
export async function certifiedPatient(cli: Cli, demo: Demo, service: string, days = 90) {
  const terms = ["--days", `${days}`, "--quota", "5"];
  const patient = newPerson("Test Patient");
  await cli.signUp(patient, "patient");
  await cli.signIn(demo.hospital);
  await cli.signIn(demo.admin);
  await cli.run(patient, "patient", "ask", service);
  await cli.run(demo.hospital, "hospital", "approve", patient.username, ...terms);
  await cli.run(demo.admin, "admin", "issue", patient.username);
  return patient;
}
