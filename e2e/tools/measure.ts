// Prints how long the browser takes to encrypt at 2048 bits, and how much its first load weighs.

import type { Page } from "@playwright/test";

import { checkout, expect, test } from "../support/fixtures";
import { certifiedPatient, follow, newDraft, publish, sendFile, signIn } from "../support/people";

interface Timing {
  /** From the page's call to the worker until the ciphertexts are ready to send. */
  milliseconds: number;
  /** The longest that the page went without running a 10 ms timer in that time. */
  longestPause: number;
}

declare global {
  interface Window {
    timings: Timing[];
  }
}

/** Runs in the page, and times each encryption by the messages that pass to and from the worker. */
function timeEncryptions() {
  window.timings = [];
  let [started, lastTick, longestPause] = [0, 0, 0];
  setInterval(() => {
    longestPause = Math.max(longestPause, performance.now() - lastTick);
    lastTick = performance.now();
  }, 10);
  window.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      this.addEventListener("message", ({ data }) => {
        if (!String(data).includes('"Progress":"sending"')) return;
        window.timings.push({ milliseconds: performance.now() - started, longestPause });
      });
    }
    postMessage(message: unknown) {
      if (/"operation":"(publish|submit)"/.test(String(message))) {
        [started, lastTick, longestPause] = [performance.now(), performance.now(), 0];
      }
      super.postMessage(message);
    }
  };
}

async function report(page: Page, what: string) {
  const timings = await page.evaluate(() => window.timings);
  const times = timings.map(({ milliseconds }) => (milliseconds / 1000).toFixed(2)).join(", ");
  const pause = Math.max(...timings.map(({ longestPause }) => longestPause));
  console.log(`${what}: ${times} s; the page's longest pause was ${pause.toFixed(0)} ms`);
}

test("the first load and encryption", async ({ page, newDevice, cli, demo }) => {
  const sizes: Promise<{ responseBodySize: number; responseHeadersSize: number }>[] = [];
  page.context().on("requestfinished", (request) => sizes.push(request.sizes()));
  await page.goto("/");
  await expect(page.getByRole("heading", { name: "For patients" })).toBeVisible();
  await page.evaluate(() => document.fonts.ready);
  const loaded = await Promise.all(sizes);
  const bytes = loaded.reduce((sum, s) => sum + s.responseBodySize + s.responseHeadersSize, 0);
  console.log(`First load: ${(bytes / 1e6).toFixed(2)} MB in ${loaded.length} requests`);

  const hospital = await newDevice();
  await hospital.addInitScript(timeEncryptions);
  await signIn(hospital, demo.hospital);
  for (const run of [1, 2, 3]) {
    await newDraft(hospital, "Blank pathway");
    const headline = checkout("testdata/workloads/headline.pathway.json");
    await hospital.getByLabel("Import").setInputFiles(headline);
    await expect(hospital.getByLabel("Title", { exact: true })).not.toHaveValue("New pathway");
    await publish(hospital, `Headline ${run}`);
  }
  await report(hospital, "Encrypting the headline pathway");

  const patient = await newDevice();
  await patient.addInitScript(timeEncryptions);
  await signIn(patient, await certifiedPatient(cli, demo, "Headline 1"));
  for (let run = 0; run < 3; run++) {
    await sendFile(patient, "Headline 1", checkout("testdata/workloads/five-days.reports.json"));
    await expect(patient.locator(".plan").first()).toBeVisible();
    await follow(patient, "My care");
  }
  await report(patient, "Encrypting a five-day query");
});
