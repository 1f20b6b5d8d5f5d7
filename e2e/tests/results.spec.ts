import { readFileSync, writeFileSync } from "node:fs";

import { checkout, expect, expectPresentable, test } from "../support/fixtures";
import {
  card,
  certifiedPatient,
  confirm,
  follow,
  press,
  sendFile,
  shownPlans,
  signIn,
} from "../support/people";

const service = "Paper example";

test("no match, a retry with fewer days, and what can be done with a result", async ({
  page,
  cli,
  demo,
}, info) => {
  const example = readFileSync(checkout("testdata/vectors/paper.reports.json"), "utf8");
  const { reports } = JSON.parse(example) as { reports: object[] };
  const stray = { date: "2026-02-28", values: { temperature: 41 }, findings: [] };
  const file = info.outputPath("reports.json");
  writeFileSync(file, JSON.stringify({ reports: [stray, ...reports] }));

  const patient = await certifiedPatient(cli, demo, service);
  await signIn(page, patient);
  await sendFile(page, service, file);
  await expect(page.getByRole("heading", { name: "No plan matches" })).toBeVisible();
  await expect(page.getByText("contact your care team")).toBeVisible();
  await expect(page.getByText("Discuss this result with your clinician")).toBeVisible();
  await expectPresentable(page);

  await press(page, "Try the last 3 days");
  const plans = await shownPlans(page);
  expect(plans[0]).toEqual({
    weight: 1,
    state: "Near target",
    steps: [{ treatment: "Therapy F", state: "Cure" }],
  });
  await page.reload();
  expect(await shownPlans(page)).toEqual(plans);

  const download = page.waitForEvent("download");
  await press(page, "Export for my clinic (FHIR)");
  const bundle: unknown = JSON.parse(readFileSync(await (await download).path(), "utf8"));
  expect(bundle).toMatchObject({
    resourceType: "Bundle",
    entry: plans.map(() => ({ resource: { resourceType: "CarePlan", status: "draft" } })),
  });

  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("main").getByText(patient.name)).toBeVisible();
  await expect(page.getByText("Discuss this result with your clinician")).toBeVisible();
  await expect(page.getByRole("button")).toHaveCount(0);
  await page.emulateMedia({ media: "screen" });

  await follow(page, "My care");
  await expect(card(page, service)).toContainText("3 of 5");
  await follow(page, "Enter readings");
  await press(page, "Carry forward 3 days from my last query");
  await expect(page.locator(".intake-day h3").first()).toHaveText("Sun 1 Mar 2026");

  await follow(page, "Results");
  await page.getByRole("link", { name: service }).first().click();
  await confirm(page, "Delete");
  await expect(page.getByRole("link", { name: service })).toHaveCount(1);
});
