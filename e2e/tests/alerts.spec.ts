// Format 2, as a patient meets it.

import { expect, expectPresentable, test } from "../support/fixtures";
import {
  answerProfile,
  dayCard,
  exportedBundle,
  file,
  helpWords,
  isoDay,
  printedSheets,
  recorded,
  shownDay,
} from "../support/patient";
import {
  answerFileDays,
  card,
  certifiedPatient,
  confirm,
  enterReadings,
  follow,
  press,
  row,
  shownPlans,
  signIn,
} from "../support/people";

const service = "Hypertension";
const HOSPITAL_WORDS = "a drooping face";

test("a week of blood pressure, from a plan to an emergency", async ({ page, cli, demo }) => {
  await signIn(page, await certifiedPatient(cli, demo, service));
  const [today, yesterday] = [dayCard(page, 0), dayCard(page, 1)];
  const alerts = page.locator(".raised");
  const askAgain = async () => {
    await follow(page, "My care");
    await follow(page, "Enter readings");
  };

  await test.step("nothing is assumed, and a high week outweighs a good last day", async () => {
    await follow(page, "Enter readings");
    const rows = [5, 4, 3, 2].map((ago) => `${isoDay(ago)},152,94`);
    await page
      .getByLabel("Choose files")
      .setInputFiles(file("week.csv", "date,systolic,diastolic", ...rows, `${isoDay(1)},122,76`));
    await expect(yesterday).toContainText("Not answered");
    await press(page, "Get my plans");
    await expect(page.getByRole("alert")).toContainText(/answer yes or no[^]+“None of these”/);
    await expect(helpWords(page).last()).toBeInViewport();
    await expectPresentable(page);

    await answerProfile(page, /amlodipine/);
    await page.getByRole("textbox", { name: "Your age" }).fill("61");
    await answerFileDays(page);
    await press(page, "Get my plans");
    const [best] = await shownPlans(page);
    expect(best.state).toBe("Still high on medicine");
    await expect(alerts).toHaveCount(0);
    await expect(page.getByText("The newest report is from yesterday.")).toBeVisible();
    await expect(page.getByText(/Missing on .*Potassium/)).toBeVisible();
    await expect(recorded(page, 5)).toContainText("Used for the plan");
    await expectPresentable(page);
  });

  await test.step("the profile is kept, and one bad reading among good ones is urgent", async () => {
    await askAgain();
    const profile = page.getByRole("region", { name: "About you" });
    await expect(profile).toContainText(/Your age 61.*amlodipine Yes/);
    await enterReadings(today, { Systolic: "118", Diastolic: "74", Time: "08:00" });
    await press(today, "Add another reading");
    await enterReadings(today, { Systolic: "186", Diastolic: "122", Time: "20:30" });
    await today.getByLabel("None of these").check();
    await press(page, "Get my plans");
    await expect(alerts).toHaveText([/^Urgent A very high reading.*\(today\)$/]);
    await expect(recorded(page, 0)).toContainText("118 mmHg at 08:00, 186 at 20:30 (mean 152)");
    await expect(page.getByText("set aside. Not for now")).toBeVisible();
    await expect(page.locator(".plan:visible")).toHaveCount(0);
    expect(JSON.stringify(await shownPlans(page))).not.toContain("calcium-channel");
  });

  await test.step("yesterday's chest pain is an emergency, wherever it is shown", async () => {
    await askAgain();
    await press(page, "Change");
    await answerProfile(page, /amlodipine|type 2 diabetes/);
    await page.getByRole("button", { name: /^Show \d+ earlier days/ }).click();
    await press(yesterday, "Edit");
    await enterReadings(yesterday, { Systolic: "310", Diastolic: "125" });
    await yesterday.getByLabel("Chest pain").check();
    await press(page, "Get my plans");
    // This morning's "none of these" does not answer for the rest of the day.
    await expect(page.getByRole("alert")).toContainText(/310 mmHg is outside[^]+“None of these”/);
    await yesterday.getByLabel("310 is right").check();
    await today.getByLabel("None of these").check();
    await press(page, "Get my plans");

    const emergency = new RegExp(`^Emergency Chest pain.*${shownDay(1)} \\(yesterday\\)$`);
    await expect(alerts).toHaveText([emergency, /^Urgent/]);
    await expect(page.getByRole("main").getByRole("heading").first()).toContainText("Emergency");
    await expect(recorded(page, 1)).toContainText("310 mmHg (counted as 300)");
    await expect(page.locator(".record")).toContainText("type 2 diabetes Yes");
    await expectPresentable(page);
    expect(await exportedBundle(page)).toContain("Chest pain or confusion");
    expect(await printedSheets(page)).toBe(1);
    await page.emulateMedia({ media: "print" });
    await expect(alerts.first()).toHaveCSS("border-style", "double");
    await page.emulateMedia({ media: "screen" });

    await page.goto("/patient/results");
    const gists = [/^Emergency Chest pain/, /^Urgent A very high/, /^Still high on medicine/];
    await expect(page.getByRole("link", { name: service })).toHaveText(gists);
    await expectPresentable(page);
  });

  const stored = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  expect(stored).not.toMatch(new RegExp(`${isoDay(1)}|chest.pain|${HOSPITAL_WORDS}`, "i"));
});

test("the hospital's words stand beside every failure", async ({ page, newDevice, cli, demo }) => {
  const patient = await certifiedPatient(cli, demo, service);
  await signIn(page, patient);
  await follow(page, "Enter readings");
  await page.setViewportSize({ width: 375, height: 740 });
  await answerProfile(page);
  await enterReadings(dayCard(page, 0), { Systolic: "128", Diastolic: "80" });
  await page.getByLabel("None of these").check();
  const inReach = page.locator(".help-in-reach");
  await expect(inReach).toBeInViewport();
  await inReach.click();
  await expect(inReach.getByText(HOSPITAL_WORDS)).toBeInViewport();
  await inReach.getByText("When to get help").click();

  const expectHelp = async (failure: string) => {
    await expect(page.getByRole("alert").first()).toContainText(failure);
    await expect(helpWords(page).first()).toContainText(HOSPITAL_WORDS);
    await expect(helpWords(page).first()).toBeInViewport();
  };
  const cutOff = () => page.context().route("**/api/**", (route) => route.abort());
  await cutOff();
  await press(page, "Get my plans");
  await expectHelp("check the connection");
  await page.context().unrouteAll();
  await press(page, "Get my plans");
  await shownPlans(page);

  await cutOff();
  await follow(page, "All results");
  await expectHelp("check the connection");
  await page.context().unrouteAll();

  const admin = await newDevice();
  await signIn(admin, demo.admin, "/admin/certificates");
  await follow(page, "My care");
  const form = await card(page, service).getByRole("link").first().getAttribute("href");
  await confirm(row(admin, patient.name), "Revoke");
  await page.goto(form!);
  await expectHelp("revoked");
  await follow(page.getByRole("main"), "My care");
  await expect(card(page, service)).toContainText(HOSPITAL_WORDS);
  await expectPresentable(page);
});

test("choices, an incomplete score and old readings", async ({ page, cli, demo }) => {
  await signIn(page, await certifiedPatient(cli, demo, "PHQ-9"));
  await follow(page, "Enter readings");
  await expect(page.getByRole("radio").first()).toBeVisible();
  await expect(page.getByRole("radio", { checked: true })).toHaveCount(0);
  await page.getByLabel("Date").fill(isoDay(5));
  await page.getByRole("group", { name: "feel low" }).getByLabel("Almost every day").check();
  await page.getByRole("group", { name: "sleep badly" }).getByLabel("On some days").check();
  await expectPresentable(page);
  await press(page, "Get my plans");
  await expect(page.locator(".scores")).toContainText("at least 4");
  await expect(page.getByText(/These readings are old.*5 days ago/)).toBeVisible();
  await expect(page.getByText("Contact your care team")).toBeVisible();
  await expect(helpWords(page)).toContainText("a crisis line");
  await expect(recorded(page, 5)).toContainText(/Not used for a plan.*hope\? Almost every day/);
});
