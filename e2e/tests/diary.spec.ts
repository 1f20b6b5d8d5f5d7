// The diary, as a patient keeps it from day to day.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { MARKUP, checkout, expect, expectPresentable, test } from "../support/fixtures";
import {
  answerProfile,
  dayCard,
  file,
  isoDay,
  printedSheets,
  recorded,
  reviewed,
  shownDay,
} from "../support/patient";
import {
  certifiedPatient,
  confirm,
  enterReadings,
  follow,
  press,
  shownPlans,
  signIn,
  unique,
} from "../support/people";
import { tapWire } from "../support/wire";

const PHONE = { width: 390, height: 844 };
const NO = ["ace_or_arb", "thiazide", "fourth_drug", "diabetes", "pregnant"];
const profile = {
  ...Object.fromEntries(NO.map((id) => [id, false])),
  age: 61,
  calcium_blocker: true,
};

const example = <Read>(name: string) =>
  JSON.parse(readFileSync(checkout(`examples/${name}`), "utf8")) as Read;

function written(name: string, content: object) {
  mkdirSync(test.info().outputDir, { recursive: true });
  writeFileSync(test.info().outputPath(name), JSON.stringify(content));
  return test.info().outputPath(name);
}

const dayRow = (page: Page, ago: number) =>
  page.getByRole("row", { name: new RegExp(`^${shownDay(ago)}`) });

const stored = (page: Page) => page.evaluate(() => JSON.stringify(localStorage));

/** Does `typing`, and waits until the browser has kept the last of it. */
async function kept(page: Page, typing: () => Promise<void>) {
  const before = await stored(page);
  await typing();
  await expect.poll(() => stored(page)).not.toBe(before);
}

test("a hub's months and a phone's day are one diary, on one sheet", async ({
  newDevice,
  cli,
  demo,
}) => {
  const service = "Hypertension";
  const patient = await certifiedPatient(cli, demo, service);
  const days = Array.from({ length: 80 }, (_, at) => 80 - at).filter((ago) => ago % 17 !== 0);
  const record = (keep: (ago: number) => boolean) => {
    const reports = days.filter(keep).map((ago) => ({
      date: isoDay(ago),
      values: {
        systolic: ago === 20 ? [150, 188] : [122 + ((ago * 7) % 9) + (ago < 22 ? 24 : 0)],
        diastolic: ago === 20 ? [92, 123] : [76 + ((ago * 5) % 7) + (ago < 22 ? 14 : 0)],
      },
    }));
    return cli.run(
      patient,
      "patient",
      "record",
      service,
      written("hub.json", { profile, reports }),
    );
  };
  for (const until of [28, 20]) {
    await record((ago) => ago >= until);
    await cli.run(patient, "patient", "query", service);
  }
  await record(() => true);

  const wire = await tapWire(demo.url);
  const page = await newDevice(wire.url);
  await page.setViewportSize(PHONE);
  await signIn(page, patient);
  const today = dayCard(page, 0);

  await test.step("today comes first, and is typed as it is said", async () => {
    await follow(page, "Enter readings");
    await expect(today.getByRole("textbox", { name: "Systolic" })).toBeInViewport();
    await today.getByRole("textbox", { name: "Systolic" }).focus();
    const requests = wire.requests.length;
    await page.keyboard.type("151/93");
    await expect(today.getByRole("textbox", { name: "Diastolic" })).toHaveValue("93");
    await today.getByLabel("None of these").check();
    await expect(page.locator(".notice.warning")).toHaveCount(0);
    expect(wire.requests.slice(requests).filter(({ line }) => line.includes("diaries"))).toEqual(
      [],
    );
    await expectPresentable(page);

    // It arrives while the page is open, and is judged all the same.
    const reports = [{ date: isoDay(0), values: { systolic: 147, diastolic: 91 } }];
    await cli.run(patient, "patient", "record", service, written("late.json", { reports }));
    await press(page, "Get my plans");
    expect((await shownPlans(page))[0].state).toBe("Still high on medicine");
    await expect(recorded(page, 0)).toContainText("147 mmHg, 151 (mean 149)");
    await expect(page.locator(".notice.warning")).toHaveCount(0);
    expect(await printedSheets(page)).toBe(1);
  });

  await test.step("charts mark the alert and the change of state", async () => {
    await follow(page, "Diary");
    await page.getByLabel("Period").selectOption("3 months");
    const events = page.getByRole("region", { name: "Alerts and changes of state" });
    await expect(events.getByRole("definition")).toHaveText([
      /State: Still high/,
      /Urgent: A very high/,
      /State: /,
    ]);
    const chart = page.getByRole("img", { name: /^Systolic.*between 122 and 188/ });
    await expect(chart.locator(".chart-mark")).toHaveCount(3);
    await expect(dayRow(page, 20)).toContainText(/150 mmHg, 188.*Urgent/);
    await expectPresentable(page);
    expect(await printedSheets(page)).toBe(1);
    await page.emulateMedia({ media: "print" });
    await expect(page.getByRole("main").getByText(patient.name)).toBeVisible();
    await page.emulateMedia({ media: "screen" });
  });

  await test.step("a deleted day comes back, and the export is the command line's", async () => {
    await press(page, `Delete ${shownDay(1)}`);
    await expect(dayRow(page, 1)).toContainText("Deleted");
    await page.reload();
    await press(page, `Undo deleting ${shownDay(1)}`);
    await expect(dayRow(page, 1)).toContainText("153 mmHg");
    const download = page.waitForEvent("download");
    await press(page, "Export");
    const exported: unknown = JSON.parse(readFileSync(await (await download).path(), "utf8"));
    expect(exported).toEqual(await cli.run(patient, "patient", "diary", service));
  });

  await test.step("the server sees writes of one size, and nothing in them", async () => {
    await confirm(page, "Erase the diary");
    await expect(page.getByText("No readings in these days")).toBeVisible();
    const writes = wire.requests.filter(({ line }) => line.startsWith("PUT /api/v1/diaries"));
    expect(writes).toHaveLength(4);
    expect(new Set(writes.map(({ body }) => body.length)).size).toBe(1);
    for (const secret of ["systolic", isoDay(20), "Chest pain"]) {
      expect(wire.holding(secret), secret).toEqual([]);
    }
  });
  wire.close();
});

test("nothing typed is lost, and none of it is kept in the clear", async ({ page, cli, demo }) => {
  const service = unique("Weight");
  type Asked = { id: string; label: string }[];
  const pathway = example<{ findings: Asked }>("heart-failure.pathway.json");
  pathway.findings[0].label = `Swollen ${MARKUP}`;
  await cli.signIn(demo.hospital);
  const publish = (...flags: string[]) =>
    cli.run(
      demo.hospital,
      "hospital",
      "publish",
      written("pathway.json", pathway),
      ...flags,
      service,
    );
  await publish("--name");
  const patient = await certifiedPatient(cli, demo, service);
  await signIn(page, patient);
  const weight = (of: Page) => dayCard(of, 0).getByRole("textbox", { name: "Weight" });

  await follow(page, "Enter readings");
  await answerProfile(page);
  await dayCard(page, 0).getByLabel("Swollen").check();
  await kept(page, () => weight(page).fill("81,7"));
  await test.step("not by a reload, another page or Back", async () => {
    await follow(page, "Results");
    await page.goBack();
    await expect(weight(page)).toHaveValue("81,7");
    await page.reload();
    await expect(weight(page)).toHaveValue("81,7");
    await expect(dayCard(page, 0).getByLabel("Swollen")).toBeChecked();
    expect(await stored(page)).not.toMatch(new RegExp(`81,7|swelling|Swollen|${isoDay(0)}`));
  });

  await test.step("not by another tab", async () => {
    const other = await page.context().newPage();
    await signIn(other, patient, page.url());
    await expect(weight(other)).toHaveValue("81,7");
    await weight(other).fill("82,4");
    await expect(weight(page)).toHaveValue("82,4");
    await other.close();
  });

  await test.step("not by a new version, which names what it no longer asks", async () => {
    pathway.findings[0].label = "Swollen hands";
    await publish("--replace");
    await press(page, "Get my plans");
    await press(page, "Open the new form");
    await expect(page.getByText(`Swollen ${MARKUP}: yes.`)).toBeVisible();
    await expect(page.getByLabel("Swollen hands")).not.toBeChecked();
    await expect(weight(page)).toHaveValue("82,4");
    await expectPresentable(page);
    await press(page, "Only save");
    await expect(dayRow(page, 0)).toContainText("82.4 kg");
    expect(await stored(page)).not.toContain("unsaved");
  });

  await test.step("not by a renewal", async () => {
    await follow(page, "Add or correct");
    await enterReadings(dayCard(page, 0), { Weight: "82.6" });
    await dayCard(page, 0).getByLabel("None of these").check();
    await cli.run(demo.admin, "admin", "renew", patient.username, "--days", "30", "--quota", "4");
    await press(page, "Get my plans");
    await expect(recorded(page, 0)).toContainText("82.4 kg, 82.6");
    await follow(page, "Diary");
  });

  await test.step("a file adds nothing twice, and undoes no correction", async () => {
    const scale = file("scale.csv", "date,weight (kg)", `${isoDay(2)},81.0`, `${isoDay(1)},181.5`);
    await follow(page, "Add or correct");
    await page.getByLabel("Choose files").setInputFiles(scale);
    await press(dayCard(page, 1), "Edit");
    await enterReadings(dayCard(page, 1), { Weight: "81.5" });
    await dayCard(page, 2).getByRole("button", { name: "Remove" }).click();
    await press(page, "Bring back 1 removed day");
    await press(page, "Only save");
    await follow(page, "Add or correct");
    await page.getByLabel("Choose files").setInputFiles(scale);
    await expect(page.getByText("Left out: 1 value that you have corrected")).toBeVisible();
    await expect(reviewed(page, "Weight kg").first()).toHaveText("81.0");
    await press(page, "Only save");
    await expect(page.locator(".diary-day dd")).toHaveText(["82.4 kg, 82.6", "81.5 kg", "81.0 kg"]);
  });

  await test.step("an older diary than this browser has seen is refused", async () => {
    await page
      .context()
      .route("**/api/v1/diaries/*", (route) =>
        route.fulfill({ json: { revision: 0, content: "" } }),
      );
    await page.reload();
    await expect(page.getByRole("alert")).toContainText("this device has seen revision 4");
    await press(page, "Go on with the older diary");
    await expect(page.getByText("No readings in these days")).toBeVisible();
  });
});

test("a week of many measurements prints on one sheet", async ({ page, cli, demo }) => {
  for (const [service, name] of [
    ["Paper example", "paper"],
    ["PHQ-9", "phq-9"],
  ]) {
    const patient = await certifiedPatient(cli, demo, service);
    const { profile, reports } = example<{ profile?: object; reports: object[] }>(
      `${name}.reports.json`,
    );
    const week = [6, 5, 4, 3, 2, 1, 0].map((ago) => ({ ...reports.at(-1), date: isoDay(ago) }));
    await cli.run(
      patient,
      "patient",
      "record",
      service,
      written("week.json", { profile, reports: week }),
    );
    const { query } = await cli.run<{ query: { id: string } }>(
      patient,
      "patient",
      "query",
      service,
    );
    await signIn(page, patient, `/patient/results/${query.id}`);
    await expect(recorded(page, 0)).toBeVisible();
    expect(await printedSheets(page), service).toBe(1);
    await follow(page, "Diary");
    await expect(page.getByRole("button", { name: "Print for my doctor" })).toBeEnabled();
    expect(await printedSheets(page), service).toBe(1);
    await press(page, "Sign out");
    await expect(page).toHaveURL("/");
  }
});

test("the app can be installed, and keeps nothing for use offline", async ({ page }) => {
  await page.goto("/");
  const devtools = await page.context().newCDPSession(page);
  const { errors, data } = await devtools.send("Page.getAppManifest");
  expect(errors).toEqual([]);
  expect(JSON.parse(data!)).toMatchObject({ display: "standalone", scope: "/" });
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  // Every test's browser is a private one.
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  const icon = await page.locator("link[rel=apple-touch-icon]").getAttribute("href");
  expect((await page.request.get(icon!)).headers()["content-type"]).toBe("image/png");
  expect(await page.evaluate(() => caches.keys())).toEqual([]);
});
