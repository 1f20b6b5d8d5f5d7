import { writeFileSync } from "node:fs";

import { checkout, expect, expectPresentable, test } from "../support/fixtures";
import {
  certifiedPatient,
  follow,
  newDraft,
  publish,
  sendFile,
  signIn,
  unique,
} from "../support/people";

test("a DNA pattern is published and queried", async ({ page, newDevice, cli, demo }, info) => {
  const service = unique("Probe");
  const hospital = await newDevice();
  await signIn(hospital, demo.hospital);
  await newDraft(hospital, "N1 probe");
  await publish(hospital, service);

  await signIn(page, await certifiedPatient(cli, demo, service));
  await sendFile(page, service, checkout("examples/n1-probe.fasta"));
  await expect(page.getByRole("heading", { name: "Your sample matches" })).toBeVisible();
  await expect(page.getByText("It matches with 1 difference,")).toBeVisible();
  await expectPresentable(page);

  writeFileSync(info.outputPath("other.fasta"), `>other\n${"GATTACA".repeat(20)}\n`);
  await follow(page, "My care");
  await sendFile(page, service, info.outputPath("other.fasta"));
  await expect(page.getByRole("heading", { name: "Your sample does not match" })).toBeVisible();
});
