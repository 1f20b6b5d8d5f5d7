// The web app from the user's own binary, against a CP that spoils an answer.

import { spawn } from "node:child_process";
import { once } from "node:events";

import { binary, freePort } from "../support/demo";
import { checkout, expect, test } from "../support/fixtures";
import { follow, invite, newPerson, sendFile, signIn, submitSignUp } from "../support/people";

const service = "Paper example";

test("a page asks the same of the CP whether or not an answer opens", async ({
  newDevice,
  demo,
}, info) => {
  const port = await freePort();
  const app = spawn(binary, ["app", "--server", demo.url, "--port", `${port}`], {
    env: { ...process.env, PMED_HOME: info.outputPath("home") },
  });
  try {
    await once(app.stdout, "data");
    const own = `http://127.0.0.1:${port}`;
    const [hospital, phone] = [await newDevice(own), await newDevice(own)];
    await signIn(hospital, demo.hospital, "/hospital/invitations");
    const link = await invite(hospital, service);
    expect(link).toContain(`${demo.url}/join#`);
    await phone.goto(link.replace(demo.url, own));
    await submitSignUp(phone, newPerson("Test Patient"), "patient");
    await expect(phone).toHaveURL(/patient\/ask/);
    await follow(phone.getByRole("navigation"), "My care");
    await sendFile(phone, service, checkout("examples/paper.reports.json"));
    await expect(phone.locator(".plan").first()).toBeVisible();

    let [spoil, asked] = [false, [] as string[]];
    await phone.context().route("**/api/v1/**", async (route) => {
      const request = route.request();
      asked.push(`${request.method()} ${request.url()} ${request.postData()?.length}`);
      if (!spoil || !request.url().endsWith("/result")) return route.continue();
      const json = (await (await route.fetch()).json()) as { result: { cp: string; csp: string } };
      json.result.csp = json.result.cp;
      return route.fulfill({ json });
    });
    const visit = async (shown: string) => {
      asked = [];
      await phone.reload();
      await expect(phone.locator(shown).first()).toBeVisible();
      await phone.waitForLoadState("networkidle");
      return asked.sort();
    };
    const usual = await visit(".plan");
    spoil = true;
    expect(await visit("main .notice.error")).toEqual(usual);
    expect(usual.filter((line) => line.includes("/result"))).not.toEqual([]);
  } finally {
    app.kill();
  }
});
