import type { Page } from "@playwright/test";

import { SMALL_PATHWAY, connect, drawSmallPathway, panel, state } from "../support/editor";
import { MARKUP, expect, expectPresentable, test } from "../support/fixtures";
import {
  card,
  confirm,
  enterDay,
  fill,
  follow,
  newDraft,
  newPerson,
  press,
  publish,
  row,
  shownPlans,
  signIn,
  signUp,
  unique,
} from "../support/people";
import { tapWire } from "../support/wire";

const stored = (page: Page) =>
  page.evaluate(() => ({
    local: localStorage.length,
    all: JSON.stringify([localStorage, sessionStorage]),
  }));

test("from a drawing to a patient's plans, with nothing secret on the wire", async ({
  newDevice,
  demo,
}) => {
  const wire = await tapWire(demo.url);
  const [hospital, patient, admin] = await Promise.all([1, 2, 3].map(() => newDevice(wire.url)));
  await patient.setViewportSize({ width: 375, height: 740 });
  // Every kind of text that a user can type carries markup.
  const [clinic, person] = [newPerson(`Clinic ${MARKUP}`), newPerson(`Patient ${MARKUP}`)];
  const service = unique(`Listing ${MARKUP}`);
  const [title, treatment, goal] = ["Fever", "Tepid sponging", "Well"].map((s) => `${s} ${MARKUP}`);
  const codes: string[] = [];

  await test.step("a new hospital is approved, and draws and publishes a pathway", async () => {
    codes.push(await signUp(hospital, clinic, "hospital"));
    await expect(hospital.getByText("has yet to approve your hospital")).toBeVisible();
    await signIn(admin, demo.admin, "/admin/hospitals");
    await expectPresentable(admin);
    await confirm(row(admin, clinic.name), "Approve");

    await newDraft(hospital, "Blank pathway");
    await drawSmallPathway(hospital);
    await connect(hospital, "Mild fever", "Recovered", treatment, 4);
    await state(hospital, "Recovered").click();
    await fill(panel(hospital), { Name: goal });
    await fill(hospital, { Title: title });
    await publish(hospital, service);
    await expect(row(hospital, service)).toContainText("3 paths");
    await expectPresentable(hospital);
  });

  await test.step("a new patient asks, the hospital approves and the admin issues", async () => {
    codes.push(await signUp(patient, person, "patient"));
    await follow(patient.getByRole("main"), "Find a service");
    await expectPresentable(patient);
    await confirm(card(patient, service), "Ask to join");
    await expect(card(patient, service)).toContainText("Requested");

    await follow(hospital, "Requests");
    await expectPresentable(hospital);
    await confirm(row(hospital, person.name), "Approve", { "Number of queries": "4" });
    await follow(admin, "Overview");
    await expectPresentable(admin);
    await confirm(row(admin, person.name), "Issue");
    await patient.reload();
    await expect(card(patient, service)).toContainText("4 of 4");
    await expectPresentable(patient);
  });

  await test.step("the patient sees the right plans", async () => {
    await follow(patient, "Enter readings");
    await enterDay(patient, 0, SMALL_PATHWAY.readings);
    await expectPresentable(patient);
    await press(patient, "Get my plans");
    const cool = { treatment: "Paracetamol every six hours", state: "Mild fever" };
    const plan = (...steps: object[]) => ({ state: "High fever", steps });
    expect(await shownPlans(patient)).toEqual([
      plan(cool, { treatment: "Rest and fluids", state: goal }),
      plan(cool, { treatment, state: goal }),
      plan({ treatment: "Intravenous drip", state: goal }),
    ]);
    await expect(patient.getByRole("heading", { level: 1 })).toHaveText(title);
    await expect(patient.locator(".plan:visible")).toHaveCount(1);
    await patient.getByText("2 other plans").click();
    await expect(patient.locator(".plan:visible")).toHaveCount(3);
    await expect(patient.getByRole("main")).not.toContainText(/weight/i);
    await expectPresentable(patient);
  });

  await test.step("after revocation the next query is refused, with the reason", async () => {
    await follow(patient.getByRole("navigation"), "My care");
    await follow(patient, "Enter readings");
    await enterDay(patient, 0, SMALL_PATHWAY.readings);
    await follow(admin, "Certificates");
    await confirm(row(admin, person.name), "Revoke", { "Reason (optional)": `Moved ${MARKUP}` });
    await press(patient, "Get my plans");
    await expect(patient.getByRole("alert")).toContainText("revoked");
    await expect(patient.getByRole("alert")).toContainText(`Moved ${MARKUP}`);
    await expect(patient.getByRole("textbox", { name: "Body temperature" })).toHaveValue("39.4");

    await expectPresentable(admin);
    await follow(admin, "Audit log");
    await expect(row(admin, "Certificate revoked").first()).toContainText(person.name);
    await expectPresentable(admin);
    await follow(hospital, "Patients");
    await expect(row(hospital, person.name)).toContainText("Revoked");
    await expectPresentable(hospital);
  });

  await test.step("no request and no storage holds a secret", async () => {
    const lines = wire.requests.map(({ line }) => line).join("\n");
    expect(lines).toMatch(/PUT \S+drafts[^]+POST \S+versions[^]+POST \S+queries/);
    // The search does find what is sent in the clear, and what is inside a certificate.
    expect(wire.holding(service)).toContainEqual(expect.stringContaining("/versions"));
    expect(wire.holding('"quota":4')).toContainEqual("POST /api/v1/queries");

    const labels = [title, goal, treatment, "Body temperature", ...SMALL_PATHWAY.words];
    const passwords = [clinic.password, person.password, demo.admin.password, ...codes];
    const storage = await Promise.all([hospital, patient, admin].map(stored));
    // The diary's revision, and the typing that was refused.
    expect(storage.map(({ local }) => local)).toEqual([0, 2, 0]);
    for (const secret of [...labels, ...passwords, "39.4", "2026-03-01"]) {
      expect(wire.holding(secret), secret).toEqual([]);
      expect(storage.filter(({ all }) => all.includes(secret))).toEqual([]);
    }
  });
  wire.close();
});
