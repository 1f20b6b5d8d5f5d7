// Two weeks of care, which end today, so that the CSP and the issuer can keep the real clock.

import { Clock } from "../support/clock";
import { readDemo, startDemo } from "../support/demo";
import { expect, expectPresentable, test } from "../support/fixtures";
import { answerProfile, dayCard, printedSheets } from "../support/patient";
import {
  card,
  confirm,
  enterReadings,
  follow,
  invite,
  newPerson,
  press,
  row,
  signIn,
  submitSignUp,
} from "../support/people";

const service = "Hypertension";

test("a patient lives a fortnight", async ({ newDevice }) => {
  const { folder, stop } = await startDemo();
  try {
    const [demo, clock, patient] = [readDemo(folder), new Clock(folder), newPerson("Test Patient")];
    const hospital = await clock.govern(await newDevice(demo.url));
    const phone = await clock.govern(await newDevice(demo.url));
    await phone.setViewportSize({ width: 390, height: 844 });
    const send = async (ago: number, pressure: string, symptom?: string) => {
      const today = dayCard(phone, ago);
      await enterReadings(today, { Systolic: pressure });
      await today.getByLabel(symptom ?? "None of these").check();
      await press(phone, "Get my plans");
      await expect(phone.locator(ago > 5 ? ".plan" : ".raised, .plan").first()).toBeVisible();
    };
    const wake = async (ago: number) => {
      clock.setDaysAgo(ago);
      // A session lasts a week.
      if (ago === 6) await signIn(phone, patient, "/patient");
      else await phone.goto("/patient");
    };
    const day = async (ago: number, pressure = `${124 + (ago % 4)}/78`, symptom?: string) => {
      await wake(ago);
      await follow(card(phone, service), "Enter readings");
      await send(ago, pressure, symptom);
    };

    await test.step("the hospital invites, and the patient gets an answer unaided", async () => {
      clock.setDaysAgo(13);
      await signIn(hospital, demo.hospital, "/hospital/invitations");
      const terms = { "Days of service": "15", "Number of queries": "60" };
      const link = await invite(hospital, service, terms);
      await expectPresentable(hospital);
      expect(await printedSheets(hospital)).toBe(1);

      await phone.goto(link);
      await expect(phone.getByText(`invites you to ${service}`)).toBeVisible();
      await expectPresentable(phone);
      await submitSignUp(phone, patient, "patient");
      await answerProfile(phone);
      expect(phone.url()).not.toContain("#");
      await send(13, "126/78");
      await press(hospital, "Done");
      await hospital.reload();
      await expect(row(hospital, service)).toContainText(`by ${patient.name}`);
      await expectPresentable(hospital);

      await follow(phone, "My care");
      await confirm(card(phone, service), "Share my results");
    });

    await test.step("calm days, then a danger", async () => {
      for (const ago of [12, 11, 10, 9, 8, 7, 6]) await day(ago);
      await day(5, "195/125", "Chest pain");
      await day(4);
    });

    await test.step("the inbox puts it first, and a clinician replies", async () => {
      await signIn(hospital, demo.hospital, "/hospital/inbox");
      await expect(row(hospital, patient.name)).toContainText(/Emergency[^]+9 unread/);
      await follow(hospital, patient.name);
      await expect(hospital.locator(".raised").first()).toBeVisible();
      await hospital.getByLabel("Reply to the patient").fill("We will see you tomorrow.");
      await press(hospital, "Send reply");
      await expect(hospital.locator(".reply")).toBeVisible();
      await wake(3);
      await follow(phone, "Read the reply");
      await expect(phone.locator(".reply")).toContainText("We will see you tomorrow.");
    });

    await test.step("both are told before the end, and it is renewed with no gap", async () => {
      await day(3);
      await wake(2);
      await expect(card(phone, service)).toContainText("This service is running out");
      await expectPresentable(phone);
      await press(phone, "Ask to renew");
      await expect(card(phone, service)).toContainText("You have asked your hospital");
      await hospital.goto("/hospital");
      await follow(hospital, "A patient's service is running out");
      await expect(row(hospital, patient.name)).toContainText("The patient has asked");
      await expectPresentable(hospital);
      await confirm(row(hospital, patient.name), "Renew");
      await expect(async () => {
        await phone.reload();
        await expect(card(phone, service)).toContainText("60 of 60", { timeout: 3_000 });
      }).toPass();
      for (const ago of [2, 1, 0]) await day(ago);
    });

    await test.step("the diary has every day, and the team every result", async () => {
      await follow(phone, "My care");
      await follow(card(phone, service), "Diary");
      await expect(phone.getByRole("img", { name: /^Systolic/ })).toBeVisible();
      await expect(phone.getByRole("rowheader")).toHaveCount(14);
      await hospital.goto("/hospital/inbox");
      await expect(row(hospital, patient.name)).toContainText("12 unread");
    });
  } finally {
    await stop();
  }
});
