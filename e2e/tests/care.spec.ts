// A patient shares, the care team reads and replies.

import { mkdirSync, writeFileSync } from "node:fs";

import { MARKUP, checkout, expect, expectPresentable, test } from "../support/fixtures";
import { isoDay } from "../support/patient";
import { card, certifiedPatient, follow, press, row, signIn, unique } from "../support/people";
import { tapWire } from "../support/wire";

declare global {
  interface Window {
    notices: string[];
  }
}

/** Runs in the page. A headless browser has nowhere to show a notification. */
function keepNotices() {
  window.notices = [];
  const Kept = function (title: string, options: NotificationOptions) {
    window.notices.push(`${title}. ${options.body}`);
  };
  Object.assign(window, { Notification: Object.assign(Kept, { permission: "granted" }) });
}

test("an emergency is shared, read and answered", async ({ page, newDevice, cli, demo }, info) => {
  const service = unique("Pressure");
  const pathway = checkout("testdata/vectors/pressure.pathway.json");
  await cli.signIn(demo.hospital);
  await cli.run(demo.hospital, "hospital", "publish", pathway, "--name", service);
  const patient = await certifiedPatient(cli, demo, service);
  const ask = async (ago: number, findings: string[], ...flags: string[]) => {
    const reports = [2, 1, 0].map((age) => ({
      date: isoDay(ago + age),
      values: { systolic: 122 + 3 * age + ago, diastolic: 76 + age },
      findings: age === 0 ? findings : [],
    }));
    const file = info.outputPath("reports.json");
    mkdirSync(info.outputDir, { recursive: true });
    writeFileSync(file, JSON.stringify({ profile: { age: 48, pregnant: false }, reports }));
    await cli.run(patient, "patient", "query", service, file, ...flags);
  };
  const wire = await tapWire(demo.url);
  const hospital = await newDevice(wire.url);
  await hospital.addInitScript(keepNotices);
  const listed = row(hospital, patient.name);
  const reply = `Come to the clinic today. ${MARKUP}`;

  await test.step("sharing is off until chosen, and earlier results stay private", async () => {
    await ask(9, ["chest_pain"]);
    await signIn(page, patient);
    await expect(card(page, service)).toContainText("Not shared with your care team");
    await press(page, "Share my results");
    await expect(page.getByRole("dialog")).toContainText("not an emergency service");
    await expectPresentable(page);
    await press(page.getByRole("dialog"), "Share my results");
    await expect(page.getByRole("button", { name: "Stop sharing" })).toBeVisible();
    // "My care" would forward an overdue result.
    await follow(page, "Find a service");
    await signIn(hospital, demo.hospital, "/hospital/inbox");
    await hospital.getByLabel("Search").fill(service);
    await expect(listed).toContainText("Nothing unread");
  });

  await test.step("the inbox updates itself, and a calm result hides no emergency", async () => {
    await ask(6, ["chest_pain"]);
    await ask(3, []);
    await ask(2, [], "--no-wait");
    await expect(listed).toContainText("3 unread");
    await expect(listed).toContainText(/Emergency Chest pain[^]+Silent for 3 days/);
    await expect(listed.getByRole("img", { name: /Emergency.+No alert.+attention/ })).toBeVisible();
    const notices = await hospital.evaluate(() => window.notices);
    expect(notices.join()).toContain("Emergency: 1 new result");
    expect(notices.join()).not.toMatch(/Chest|Test Patient/);
    await expectPresentable(hospital);
  });

  await test.step("a clinician sees the answer as the patient does, and replies", async () => {
    await follow(hospital, patient.name);
    await expect(hospital.locator(".raised")).toContainText("Call the emergency services.");
    await expect(hospital.getByRole("note").first()).toContainText("Silent");
    await expect(hospital.getByRole("img", { name: /^Systolic blood pressure/ })).toBeVisible();
    await press(hospital, "Send reply");
    await expect(hospital.getByRole("alert").last()).toContainText("The reply is empty");
    await hospital.getByLabel("Reply to the patient").fill(reply);
    await press(hospital, "Send reply");
    await expect(hospital.locator(".reply")).toContainText(reply);
    await expectPresentable(hospital);
    await press(hospital, "Open it");
    await expect(hospital.getByText("It may hold an alert: contact the patient.")).toBeVisible();
    expect(wire.holding("Come to the clinic")).toEqual([]);
    expect(wire.holding(service)).toEqual([]);
  });

  await test.step("the patient's next visit sends what was missing, and shows the reply", async () => {
    await follow(page, "My care");
    await follow(page, "Read the reply");
    const team = page.getByRole("region", { name: "Your care team" });
    await expect(team).toContainText(/Read by [^]+not an emergency service/);
    await expect(team.locator(".reply")).toContainText(reply);
    await expectPresentable(page);

    await hospital.reload();
    await press(hospital, "Mark all as read");
    await press(hospital.getByRole("dialog"), "Mark all as read");
    await expect(hospital.getByText("Unread", { exact: true })).toHaveCount(0);
  });

  await test.step("news that came while another page was open is announced", async () => {
    await follow(hospital, "Patients");
    await ask(1, ["chest_pain"]);
    await follow(hospital, "Inbox");
    await expect
      .poll(() => hospital.evaluate(() => window.notices.join()))
      .toContain("Emergency: 1 new result");
    await follow(hospital, patient.name);
    await press(hospital, "Mark as read");
    await expect(hospital.getByText("Unread", { exact: true })).toHaveCount(0);
  });

  await test.step("a hung connection shows on a patient's page", async () => {
    await hospital.route(/\/api\/v1\/inbox\?/, () => {});
    const stalled = hospital.getByText("Urgent results may be missing");
    await expect(stalled).toBeVisible({ timeout: 50_000 });
    await hospital.unrouteAll();
  });

  await test.step("the patient stops", async () => {
    await follow(page, "My care");
    await press(page, "Stop sharing");
    await press(page.getByRole("dialog"), "Stop sharing");
    await expect(card(page, service)).toContainText("Not shared with your care team");
    await hospital.goto("/hospital/inbox");
    await expect(listed).toContainText(/Nothing unread[^]+No longer sharing/);
  });
  wire.close();
});
