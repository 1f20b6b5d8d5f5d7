// Format 1, which has no alerts: the pages must not hide what its answers leave out.

import { checkout, expect, expectPresentable, test } from "../support/fixtures";
import {
  dayCard,
  exportedBundle,
  file,
  helpWords,
  isoDay,
  printedSheets,
  recorded,
  reviewed,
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
  shownPlans,
  signIn,
  unique,
} from "../support/people";

test("no symptom is cleared, no day is dropped unseen, and no plan leads nowhere", async ({
  page,
  cli,
  demo,
}) => {
  const service = unique("Pressure in format 1");
  await cli.signIn(demo.hospital);
  const pathway = checkout("testdata/format-1/hypertension.pathway.json");
  await cli.run(demo.hospital, "hospital", "publish", pathway, "--name", service);
  const patient = await certifiedPatient(cli, demo, service);
  await signIn(page, patient);
  const [today, yesterday] = [dayCard(page, 0), dayCard(page, 1)];

  await test.step("a week's file is cut to three days, and the answer shows the rest", async () => {
    await follow(page, "Enter readings");
    const calm = (ago: number) => `${isoDay(ago)} 08:00,124,78,no`;
    const rows = [...[6, 5, 4].map(calm), `${isoDay(3)} 08:00,192,124,yes`, ...[2, 1, 0].map(calm)];
    await page
      .getByLabel("Choose files")
      .setInputFiles(file("week.csv", "date,systolic,diastolic,chest pain", ...rows));
    await answerFileDays(page);
    const lost = page.getByText(`Not judged: Chest pain on ${shownDay(3)}.`);
    await expect(lost).toBeVisible();
    await press(page, "Get my plans");

    expect((await shownPlans(page))[0].state).toBe("On target without medicine");
    await page.reload();
    await expect(lost).toBeInViewport();
    await expect(recorded(page, 3)).toContainText(/Not judged.*192.*124.*Chest pain/);
    await expect(recorded(page, 2)).toContainText("Used for the plan");
    await expectPresentable(page);
    expect(await exportedBundle(page)).toContain("Not judged: Chest pain");

    expect(await printedSheets(page)).toBe(1);
    await page.emulateMedia({ media: "print" });
    await expect(page.getByRole("main").getByText(patient.name)).toBeVisible();
    await expect(lost).toBeVisible();
    await expect(page.getByRole("button")).toHaveCount(0);
    await page.emulateMedia({ media: "screen" });
  });

  await test.step("findings spread to other days without clearing any", async () => {
    await follow(page, "Diary");
    await confirm(page, "Erase the diary");
    await follow(page, "Add or correct");
    await enterReadings(today, { Systolic: "124", Diastolic: "78" });
    await today.getByLabel("New confusion").check();
    await expect(today.getByLabel("None of these")).toBeDisabled();
    await press(page, "Add a day");
    await enterReadings(yesterday, { Systolic: "195", Diastolic: "125" });
    await yesterday.getByLabel("amlodipine").check();
    await press(yesterday, "Also tick these on the other days");
    await expect(reviewed(page, "amlodipine")).toHaveText(["Yes", "Yes"]);
    await expect(reviewed(page, "New confusion")).toHaveText(["No", "Yes"]);
  });

  await test.step("a dangerous day and then a calm one get no plan, and no way round", async () => {
    await today.getByLabel("New confusion").uncheck();
    await yesterday.getByLabel("Chest pain").check();
    await press(page, "Get my plans");
    await expect(page.getByRole("heading", { name: "No plan matches" })).toBeVisible();
    await expect(page.getByText("Contact your care team")).toBeVisible();
    await expect(helpWords(page)).toContainText("call your emergency number");
    await expect(page.getByRole("main").getByRole("button")).toHaveText([
      /Print/,
      /FHIR/,
      "Delete",
    ]);
    await expectPresentable(page);
  });

  await test.step("medicines are recalled, and a removed day is shown as not judged", async () => {
    await follow(page, "My care");
    await expect(card(page, service)).toContainText("3 of 5");
    await follow(page, "Enter readings");
    await expect(today.getByLabel("amlodipine")).toBeChecked();
    await expect(today.getByText(/you ticked: .*Chest pain/)).toBeVisible();
    await press(page, "Show 1 earlier day");
    await yesterday.getByRole("button", { name: "Remove" }).click();
    await enterReadings(today, { Systolic: "186", Diastolic: "80" });
    await press(page, "Get my plans");
    await expect(recorded(page, 1)).toContainText(/Not judged.*195.*125.*Chest pain/);
    await expect(page.getByText(/one value a day.*from 124 to 186 mmHg/)).toBeVisible();
  });

  await follow(page, "Results");
  const results = page.getByRole("link", { name: service });
  const gists = [
    /Not everything was judged/,
    /Contact your care team/,
    /Not everything was judged/,
  ];
  await expect(results).toHaveText(gists);
  await results.first().click();
  await confirm(page, "Delete");
  await expect(results).toHaveCount(2);
});
