// Needs no browser. It is here because the validator, FHIR.js, is an npm package.

import { execFileSync } from "node:child_process";

import { expect, test } from "@playwright/test";
import fhir from "fhir";

import { binary, checkout } from "../support/demo";
import { MARKUP } from "../support/fixtures";

const pmed = (args: string[], input?: string) =>
  execFileSync(binary, args, { input, stdio: "pipe" }).toString();

const errors = (bundle: string) =>
  new fhir.Fhir()
    .validate(JSON.parse(bundle) as object, { errorOnUnexpected: true })
    .messages.filter(({ severity }) => String(severity) !== "info");

test("exported care plans are valid FHIR R4", () => {
  const files = ["pathway", "reports"].map((kind) =>
    checkout(`testdata/format-1/hypertension.${kind}.json`),
  );
  const real = pmed(["try", ...files, "--engine", "clear", "--json"]);
  const odd = [
    { weight: 0, state: MARKUP, advice: "a\u0007\nb", steps: [] },
    { weight: 1, state: "", steps: [{ treatment: null, state: "End" }] },
  ];
  for (const result of [real, JSON.stringify({ plans: odd }), '{"plans": []}']) {
    expect(errors(pmed(["export", "care-plan", "-"], result))).toEqual([]);
  }

  // The validator does look inside the bundle's entries.
  const bundle = pmed(["export", "care-plan", "-"], real);
  expect(errors(bundle.replace('"draft"', '"maybe"'))).not.toEqual([]);
  expect(errors(bundle.replace('"subject"', '"who"'))).not.toEqual([]);
});
