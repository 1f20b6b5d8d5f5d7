// One clock for a demo's CP, and for its users' pages and workers.

import { renameSync, writeFileSync } from "node:fs";

import type { Page } from "@playwright/test";

import { clockFile } from "./demo";

/** Runs in a page or a worker, before the app. */
function shiftDate(milliseconds: number) {
  const Real = Date;
  const now = () => Real.now() + milliseconds;
  globalThis.Date = new Proxy(Real, {
    construct: (_, given: [number]) => (given.length > 0 ? new Real(...given) : new Real(now())),
    get: (_, key) => (key === "now" ? now : (Reflect.get(Real, key) as unknown)),
  });
}

export class Clock {
  private seconds = 0;

  constructor(private demoFolder: string) {}

  /** A page takes it up when it is next loaded. */
  setDaysAgo(days: number) {
    this.seconds = -days * 86_400;
    const file = clockFile(this.demoFolder);
    writeFileSync(`${file}.new`, `${this.seconds}`);
    renameSync(`${file}.new`, file);
  }

  async govern(page: Page) {
    await page.context().route(/\/(page|worker)\.js$/, async (route) => {
      const response = await route.fetch();
      const shift = `(${shiftDate.toString()})(${1000 * this.seconds});`;
      await route.fulfill({
        contentType: "text/javascript",
        body: shift + (await response.text()),
      });
    });
    return page;
  }
}
