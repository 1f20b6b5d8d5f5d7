// The patient's main flow in Firefox and WebKitGTK. The screenshots are left in test-results/.

import { writeFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { Cli } from "../support/cli";
import { readDemo } from "../support/demo";
import { type Driver, firefox, webKit } from "../support/drivers";
import { isoDay } from "../support/patient";
import { certifiedPatient } from "../support/people";

const field = (label: string) =>
  `//input[@id=//label[contains(., "${label}")]/@for or ancestor::label[contains(., "${label}")]]`;
const control = (name: string) => `//*[self::a or self::button][contains(., "${name}")]`;

function user(driver: Driver) {
  const run = (script: string, ...args: unknown[]) =>
    driver.send("ExecuteScript", { script, args });
  /** Waits for what the path finds, and acts on the last of them, or on all. */
  const act = (xpath: string, text?: string, all = false) =>
    expect(async () => {
      const found = await driver.send("FindElements", { using: "xpath", value: xpath });
      expect(found, xpath).not.toEqual([]);
      for (const element of (found as Record<string, string>[]).slice(all ? 0 : -1)) {
        await run("arguments[0].scrollIntoView({ block: 'center' })", element);
        const [id] = Object.values(element);
        await driver.send(text ? "ElementSendKeys" : "ElementClick", { id, text });
      }
    }).toPass({ timeout: 60_000 });
  return {
    press: (name: string) => act(control(name)),
    type: (xpath: string, text: string) => act(xpath, text),
    tickAll: (xpath: string) => act(xpath, undefined, true),
    sees: (words: RegExp) =>
      expect.poll(() => run("return document.body.innerText"), { timeout: 90_000 }).toMatch(words),
  };
}

for (const [name, launch] of Object.entries({ Firefox: firefox, WebKitGTK: webKit })) {
  test(`a plan, then an alert, in ${name}`, async () => {
    const [demo, output] = [readDemo(process.env.PMED_DEMO!), test.info()];
    const cli = new Cli(demo.url, output.outputPath("home"));
    const patient = await certifiedPatient(cli, demo, "Hypertension");
    const week = output.outputPath("week.csv");
    const rows = [5, 4, 3, 2, 1].map((ago) => `${isoDay(ago)},152,94`);
    writeFileSync(week, ["date,systolic,diastolic", ...rows].join("\n"));

    const driver = await launch(output.outputPath("browser"));
    console.log(`${name} ${driver.version}`);
    const { press, type, tickAll, sees } = user(driver);
    const photograph = async (file: string) => {
      const png = (await driver.send("TakeScreenshot", { full: true })) as string;
      writeFileSync(output.outputPath(file), png, "base64");
    };
    try {
      await driver.send("Navigate", { url: `${demo.url}/sign-in` });
      await type(field("Username"), patient.username);
      await type(field("Password"), patient.password);
      await press("Sign in");
      await press("Enter readings");
      await type("//input[@type='file']", week);
      await tickAll("//label[normalize-space()='No']");
      await type(field("Your age"), "61");
      await press("None of these on");
      await photograph("form.png");
      await press("Get my plans");
      await sees(/The newest report is from yesterday/);
      await photograph("plan.png");

      await press("My care");
      await press("Enter readings");
      await type(field("Systolic"), "186");
      await type(field("Diastolic"), "122");
      await tickAll("//label[normalize-space()='None of these']");
      await press("Get my plans");
      await sees(/Urgent\s+A very high reading/i);
    } finally {
      await photograph("last.png").finally(() => driver.stop());
    }
  });
}
