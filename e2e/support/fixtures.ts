// Every test imports `test` and `expect` from here.

import { type BrowserContext, type Page, test as base, expect } from "@playwright/test";

import { Cli } from "./cli";
import { type Demo, readDemo } from "./demo";

export { expect };
export { expectAccessible, expectNoOverflow, expectPresentable } from "./checks";
export { checkout } from "./demo";

/** Markup that would leave an element behind, or run, if any page took it for HTML. */
export const MARKUP = `<img src=x onerror="alert(1)"><b id="injected">&amp;</b>`;

/** Notes script errors, breaches of the security policy, and requests that leave this machine. */
function watch(context: BrowserContext, faults: string[]) {
  context.on("weberror", (error) => faults.push(String(error.error())));
  context.on("console", (message) => {
    if (/Content Security Policy|panicked/.test(message.text())) faults.push(message.text());
  });
  context.on("request", (request) => {
    if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(request.url());
  });
}

interface Fixtures {
  demo: Demo;
  cli: Cli;
  faults: string[];
  /** Opens a page that shares nothing with any other, as on another person's device. */
  newDevice: (baseURL?: string) => Promise<Page>;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright requires the pattern.
  demo: ({}, use) => use(readDemo(process.env.PMED_DEMO!)),
  baseURL: ({ demo }, use) => use(demo.url),
  cli: ({ demo }, use, { outputDir }) => use(new Cli(demo.url, `${outputDir}/home`)),
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      watch(context, faults);
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  newDevice: async ({ browser, demo, faults }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (baseURL = demo.url) => {
      const context = await browser.newContext({ baseURL });
      contexts.push(context);
      watch(context, faults);
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});
