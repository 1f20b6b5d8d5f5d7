// Takes the pictures in docs/images from a fresh demo.

import type { Page } from "@playwright/test";

import { checkout, expect, test } from "../support/fixtures";
import { answerProfile, dayCard, file, isoDay } from "../support/patient";
import {
  answerFileDays,
  card,
  confirm,
  enterReadings,
  follow,
  invite,
  newDraft,
  press,
  row,
  signIn,
} from "../support/people";

async function shoot(page: Page, name: string) {
  await expect(page.locator(".loading, .toast")).toHaveCount(0);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: checkout("docs/images", `${name}.png`) });
}

test("screenshots", async ({ page, newDevice, cli, demo }) => {
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto(demo.link);
  await expect(page.getByRole("heading", { name: "For patients" })).toBeVisible();
  await shoot(page, "landing");

  await press(page, "Try as the sample hospital");
  await newDraft(page, "Asthma");
  await press(page, "Test patients");
  await press(page, "Try a patient");
  await press(page, "Example");
  await expect(page.getByText("No problems")).toBeVisible();
  await shoot(page, "editor");
  await follow(page, "All pathways");
  await newDraft(page, "NEWS2");
  await press(page, "Scores");
  await press(page, "Test patients");
  await expect(page.getByText("No problems")).toBeVisible();
  await shoot(page, "editor-score");
  await follow(page, "Invitations");
  await invite(page, "Hypertension");
  await page.setViewportSize({ width: 900, height: 900 });
  await shoot(page, "invitation");

  const phone = await newDevice();
  await phone.setViewportSize({ width: 390, height: 844 });
  await signIn(phone, demo.patient);
  await confirm(card(phone, "Hypertension"), "Share my results");
  await follow(card(phone, "Hypertension"), "Enter readings");
  await answerProfile(phone, /amlodipine/);
  const week = [5, 4, 3, 2, 1, 0].map((ago) => `${isoDay(ago)},${148 + ago},92`);
  await phone
    .getByLabel("Choose files")
    .setInputFiles(file("week.csv", "date,systolic,diastolic", ...week));
  await answerFileDays(phone);
  await press(phone, "Get my plans");
  await expect(phone.locator(".plan").first()).toBeVisible();
  await shoot(phone, "plans-phone");
  await phone.setViewportSize({ width: 900, height: 800 });
  await shoot(phone, "plans");

  await phone.setViewportSize({ width: 390, height: 844 });
  await follow(phone, "My care");
  await follow(card(phone, "Hypertension"), "Enter readings");
  await enterReadings(dayCard(phone, 0), { Systolic: "195", Diastolic: "125" });
  await phone.getByLabel("Chest pain").check();
  await phone.getByRole("heading", { level: 1 }).scrollIntoViewIfNeeded();
  await shoot(phone, "today-phone");
  await press(phone, "Get my plans");
  await expect(phone.locator(".raised").first()).toBeVisible();
  await shoot(phone, "emergency-phone");
  await phone.setViewportSize({ width: 900, height: 800 });
  await follow(phone, "My care");
  await follow(card(phone, "Hypertension"), "Diary");
  await expect(phone.getByRole("button", { name: "Print for my doctor" })).toBeEnabled();
  await shoot(phone, "diary");
  await page.setViewportSize({ width: 1280, height: 640 });
  await follow(page, "Inbox");
  await expect(row(page, "Sample Patient")).toBeVisible();
  await shoot(page, "inbox");

  const second = { name: "Second Sample Patient", username: "second", password: "sample words" };
  await cli.signUp(second, "patient");
  await cli.run(second, "patient", "ask", "Hypertension");
  await cli.signIn(demo.hospital);
  await cli.run(demo.hospital, "hospital", "approve", "second", "--days", "90", "--quota", "30");
  const admin = await newDevice();
  await admin.setViewportSize({ width: 1280, height: 560 });
  await signIn(admin, demo.admin);
  await expect(row(admin, second.name)).toBeVisible();
  await shoot(admin, "admin");
});
