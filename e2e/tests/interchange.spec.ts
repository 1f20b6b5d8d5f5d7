import { readFileSync } from "node:fs";

import { checkout, expect, expectPresentable, test } from "../support/fixtures";
import {
  type Plan,
  card,
  certifiedPatient,
  confirm,
  follow,
  press,
  publish,
  row,
  sendFile,
  shownPlans,
  signIn,
  unique,
} from "../support/people";

const pathway = checkout("testdata/vectors/paper.pathway.json");
const reports = checkout("testdata/vectors/paper.reports.json");

const readJson = (file: string): unknown => JSON.parse(readFileSync(file, "utf8"));

test("what the CLI encrypts the browser opens, and the reverse", async ({
  page,
  newDevice,
  cli,
  demo,
}) => {
  const service = unique("Interchange");
  await cli.signIn(demo.hospital);
  await cli.run(demo.hospital, "hospital", "publish", pathway, "--name", service);
  const patient = await certifiedPatient(cli, demo, service);
  type Answered = { plans: Plan[]; query: { id: string } };
  const asked = await cli.run<Answered>(patient, "patient", "query", service, reports);
  expect(asked.plans[0]).toMatchObject({ weight: 1, state: "Near target" });

  await signIn(page, patient, `/patient/results/${asked.query.id}`);
  expect(asked.plans).toMatchObject(await shownPlans(page));

  const hospital = await newDevice();
  await test.step("a second version is published from the browser", async () => {
    const original = await cli.run<object>(demo.hospital, "hospital", "open", service);
    await signIn(hospital, demo.hospital);
    await press(row(hospital, service), "Edit");
    await hospital.getByLabel("Title", { exact: true }).fill("Second edition");
    await publish(hospital);
    await expect(row(hospital, service)).toContainText("Version 2");
    expect(await cli.run(demo.hospital, "hospital", "open", service)).toMatchObject({
      ...original,
      title: "Second edition",
    });
  });

  await test.step("the certificate carries over, and the CLI reads the browser's query", async () => {
    await follow(page, "My care");
    await sendFile(page, service, reports);
    expect(asked.plans).toMatchObject(await shownPlans(page));
    await expect(page.getByRole("heading", { name: "Second edition" })).toBeVisible();
    const newest = await cli.run<Answered>(patient, "patient", "result");
    expect(page.url()).toContain(newest.query.id);
    expect(newest.plans).toEqual(asked.plans);
    expect(await cli.run(patient, "patient", "sent")).toEqual(readJson(reports));
  });

  await confirm(row(hospital, service), "Retire");
  await expect(row(hospital, service)).toContainText("Retired");
  await follow(page, "My care");
  await expect(card(page, service)).toContainText("no longer offered");
  await follow(page, "Results");
  await expect(page.getByRole("link", { name: service })).toHaveCount(2);
  await expectPresentable(page);
  await confirm(page, "Delete all results");
  await expect(page.getByText("No results yet")).toBeVisible();
});
