// Prints how long an inbox of 15,000 unread results takes to show its emergencies.
// It needs the demo of backend/examples/full_inbox.rs: see docs/performance.md.

import { loadavg } from "node:os";

import { expect, test } from "../support/fixtures";
import { follow, signIn } from "../support/people";

test("a full inbox", async ({ newDevice, demo }) => {
  for (let run = 1; run <= 5; run++) {
    // A new device each time, which has opened nothing yet.
    const page = await newDevice();
    await signIn(page, demo.hospital);
    await expect(page.locator(".loading")).toHaveCount(0);
    const sizes: Promise<{ responseBodySize: number }>[] = [];
    page.context().on("requestfinished", (request) => sizes.push(request.sizes()));

    const started = performance.now();
    await follow(page, "Inbox");
    await page.waitForFunction(() => document.querySelector("tbody .level-emergency"));
    const seconds = (performance.now() - started) / 1000;

    const bytes = (await Promise.all(sizes)).reduce((sum, one) => sum + one.responseBodySize, 0);
    const [emergency, urgent, shut, other] = await page.locator(".tile dd").allInnerTexts();
    expect([emergency, urgent, shut, other]).toEqual(["10", "50", "0", "14940"]);
    const load = loadavg()[0].toFixed(1);
    console.log(
      `Run ${run}: ${seconds.toFixed(2)} s, ${(bytes / 1e6).toFixed(1)} MB, load ${load}`,
    );
    if (process.env.SHOT) await page.screenshot({ path: process.env.SHOT });
    await page.context().close();
  }
});
