import { expect, test } from "../support/fixtures";
import {
  card,
  certifiedPatient,
  confirm,
  fill,
  follow,
  press,
  row,
  signIn,
} from "../support/people";

const service = "Hypertension";

test("a certificate about to expire is revoked, restored and renewed, and the service then ended", async ({
  page,
  newDevice,
  cli,
  demo,
}) => {
  const patient = await certifiedPatient(cli, demo, service, 3);
  await signIn(page, demo.admin, "/admin/certificates");
  await expect(page.getByRole("row").nth(1)).toContainText(patient.name);
  await expect(page.getByRole("row").nth(1)).toContainText("Expires in 2 days");

  await fill(page, { Search: patient.name });
  await expect(page.getByRole("rowheader")).toHaveCount(1);
  await confirm(page, "Revoke");
  await confirm(page, "Restore");

  const hospital = await newDevice();
  await signIn(hospital, demo.hospital, "/hospital/patients");
  await fill(hospital, { Search: patient.name });
  await press(row(hospital, patient.name).filter({ hasText: "Expires in" }), "Renew");
  const dialog = hospital.getByRole("dialog");
  await fill(dialog, { "Number of queries": "0" });
  await press(dialog, "Renew");
  await expect(dialog.getByRole("alert")).toContainText("quota must be from 1");
  const inTwoMonths = new Date(Date.now() + 60 * 86_400_000).toISOString().slice(0, 10);
  await fill(dialog, { "Number of queries": "12", "Last day": inTwoMonths });
  await press(dialog, "Renew");
  await expect(dialog).toHaveCount(0);

  // The issuer leaves someone who was once revoked to a person.
  await follow(page, "Overview");
  await expect(row(page, patient.name)).toContainText(/Signed by the hospital.*was revoked/);
  await confirm(row(page, patient.name), "Issue");
  await follow(page, "Certificates");
  await fill(page, { Search: patient.name });
  await expect(row(page, patient.name)).toHaveText([/12 of 12.*Active/, /Replaced/, /Revoked/]);
  await page.getByLabel("Status").selectOption("Retired");
  await expect(page.getByText("No certificate matches")).toBeVisible();

  await hospital.reload();
  await confirm(row(hospital, patient.name).filter({ hasText: "Active" }), "End service");
  const phone = await newDevice();
  await signIn(phone, patient);
  await expect(card(phone, service)).toContainText("Ended");
  await expect(card(phone, service).getByRole("link")).toHaveCount(0);

  await follow(phone, "Find a service");
  await confirm(card(phone, service), "Ask to join");
  await follow(hospital, "Requests");
  await confirm(row(hospital, patient.name), "Decline");
  await phone.reload();
  await expect(card(phone, service)).toContainText("declined this request");
});

test("a page that cannot load says why, and can be tried again", async ({ page, demo }) => {
  await signIn(page, demo.admin);
  await expect(page.getByText("Online")).toBeVisible();
  await page.context().route("**/api/v1/audit/**", (route) => route.abort());
  await follow(page, "Audit log");
  await expect(page.getByRole("alert")).toContainText("check the connection");
  await page.context().unrouteAll();
  await press(page, "Try again");
  await expect(row(page, "Certificate issued").first()).toBeVisible();
});
