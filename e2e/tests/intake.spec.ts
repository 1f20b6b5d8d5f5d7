import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { binary } from "../support/demo";
import { MARKUP, checkout, expect, expectPresentable, test } from "../support/fixtures";
import { file, openSandbox, reviewed } from "../support/patient";
import { type Plan, answerFileDays, enterDay, press, shownPlans } from "../support/people";

test("two device files and an answer about their dates give the right plans", async ({
  page,
}, info) => {
  await openSandbox(page, "testdata/format-1/hypertension.pathway.json");
  await page
    .getByLabel("Choose files")
    .setInputFiles([
      file(
        "omron.csv",
        "Date,Time,Systolic (mmHg),Diastolic (mmHg),Pulse (bpm),Symptoms,Consumed,TruRead,Notes",
        "03/04/2026,08:05,150,96,70,-,-,-,-",
        "02/04/2026,08:05,152,97,66,-,-,-,-",
      ),
      file(
        "withings.csv",
        'Date,"Heart rate",Systolic,Diastolic,Comments',
        '"2026-04-04 07:50:00",72,158,99,',
        '"2026-04-03 20:00:00",70,160,100,',
        '"2026-04-03 08:05:00",70,150,96,',
      ),
    ]);
  await expect(page.getByText("does the day or the month come first?")).toBeVisible();
  await press(page, "Get my plans");
  await expect(page.getByText("omron.csv has a question for you")).toBeVisible();

  await press(page, "Day first: 3 April 2026");
  await expect(reviewed(page, "Systolic")).toHaveText(["152", "155 150 to 160", "158"]);
  await expect(reviewed(page, "Diastolic")).toHaveText(["97", "98 96 to 100", "99"]);
  await expect(page.getByText("2 readings in more than one file counted once")).toBeVisible();
  await answerFileDays(page);
  await press(page, "Get my plans");

  const reports = info.outputPath("reports.csv");
  writeFileSync(
    reports,
    "date,systolic,diastolic\n2026-04-02,152,97\n2026-04-03,155,98\n2026-04-04,158,99",
  );
  const pathway = checkout("testdata/format-1/hypertension.pathway.json");
  const printed = execFileSync(binary, ["try", pathway, reports, "--engine", "clear", "--json"], {
    stdio: "pipe",
  });
  const { plans } = JSON.parse(printed.toString()) as { plans: Plan[] };
  expect(plans.map((plan) => plan.state)).toContain("Stage 2, 55 or over");
  expect(plans).toMatchObject(await shownPlans(page));
});

test("typed values take own units and a decimal comma, and implausible ones stop the query", async ({
  page,
}) => {
  await openSandbox(page, "testdata/vectors/paper.pathway.json");
  await expect(page.locator(".intake-day .badge")).toHaveText("Today");
  await enterDay(page, 0, {
    "Body temperature": "98,2",
    Systolic: "120",
    Diastolic: "78",
    "Heart rate": "82",
  });
  await press(page, "Get my plans");
  await expect(page.getByRole("alert")).toContainText("Correct it, or confirm that it is right");
  await expect(page.getByText("98.2 is outside 30 to 45 °C. Is it in °F?")).toBeVisible();
  await page.getByLabel("Unit of Body temperature").selectOption("°F");
  await page.getByLabel("Unit of Blood glucose").selectOption("mg/dL");
  await page.getByRole("textbox", { name: "Blood glucose" }).fill("110");
  await expect(reviewed(page, "Body temperature")).toHaveText(["36.8"]);
  await expect(reviewed(page, "Blood glucose")).toHaveText(["6.1"]);
  await expect(page.getByText("will go without: Respiratory rate.")).toBeVisible();

  await enterDay(page, 1, {});
  await expect(page.getByRole("alert")).toContainText("Mon 2 Mar 2026 has no readings");
  await press(page, "Remove Mon 2 Mar 2026");
  await page.getByRole("textbox", { name: "Respiratory rate" }).fill("16");
  await press(page, "Get my plans");
  expect((await shownPlans(page))[0]).toMatchObject({ state: "Near target" });
});

test("a dropped file's units, columns and values can be corrected", async ({ page }) => {
  await openSandbox(page, "testdata/vectors/paper.pathway.json");
  const table = `date;glucose;pulse;${MARKUP.replaceAll(/[";]/g, "")}\n2026-03-10;108;680;14\n2026-03-13;126;70;16`;
  const dataTransfer = await page.evaluateHandle((table) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([table], "diary.csv"));
    return transfer;
  }, table);
  await page.locator(".intake-drop:visible").dispatchEvent("drop", { dataTransfer });
  await press(page, "mg/dL");
  await expect(page.getByText("Blood glucose from mg/dL to mmol/L")).toBeVisible();
  await expect(page.getByText("There is a gap of 2 days")).toBeVisible();
  await expect(page.getByText(/13 March 2026, was \d+ days ago/)).toBeVisible();

  await page.getByText("What each column means").click();
  await page.getByLabel("Meaning of <img").selectOption("Respiratory rate");
  await expect(reviewed(page, "Respiratory rate")).toHaveText(["14", "16"]);

  await expect(page.getByText("Heart rate 680 is outside the plausible range")).toBeVisible();
  await press(page, "Get my plans");
  await expect(page.getByRole("alert")).toContainText("Some readings in your files cannot be used");
  const day = page.getByRole("group", { name: "Tue 10 Mar 2026" });
  await press(day, "Edit");
  await day.getByRole("textbox", { name: "Heart rate" }).fill("68");
  await day.getByRole("textbox", { name: "Blood glucose" }).fill("5,5");
  await day.getByLabel("Thirst").check();
  await expect(reviewed(page, "Heart rate")).toHaveText(["68", "70"]);
  await expect(reviewed(page, "Blood glucose")).toHaveText(["5.5", "7.0"]);
  await expect(reviewed(page, "Thirst")).toHaveText(["Yes", /not answered/]);
  await expectPresentable(page);

  await press(day, "Also tick these on the other days");
  await expect(reviewed(page, "Thirst")).toHaveText(["Yes", "Yes"]);
  await press(day, "Back to 6");
  await expect(reviewed(page, "Blood glucose")).toHaveText(["6.0", "7.0"]);
  await page.getByLabel("Go on without them").check();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a DNA sample is refused with its reason, or picked from several", async ({ page }) => {
  await openSandbox(page, "examples/n1-probe.pattern.json");
  const form = page.locator(".intake");
  await form.getByLabel("Or paste the sequence").fill("MVHLTPEEKSAVTALWGKV");
  await expect(form.getByRole("alert")).toContainText("protein");
  await expect(form.getByRole("button", { name: "Check my sample" })).toBeDisabled();

  const buffer = gzipSync(">one\nACGT\n>two\nTTACCCCGCATTACGTNTGGTGGACCAA\n");
  await form
    .getByLabel("Choose a file")
    .setInputFiles({ name: "a.fa.gz", mimeType: "application/gzip", buffer });
  await form.getByLabel("There are 2 records").selectOption("2. two (28 bases)");
  await expect(form.getByText("1 ambiguous base of 28")).toBeVisible();
  await expectPresentable(page);
  await press(form, "Check my sample");
  await expect(page.getByText(/\b1 (error|difference)/).first()).toBeVisible();
});
