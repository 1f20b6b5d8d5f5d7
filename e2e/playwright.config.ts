import { defineConfig } from "@playwright/test";

export default defineConfig({
  globalSetup: "./support/setup.ts",
  fullyParallel: true,
  forbidOnly: !!process.env.CI,
  workers: 2,
  reporter: "list",
  timeout: 300_000,
  expect: { timeout: 30_000 },
  use: {
    actionTimeout: 30_000,
    locale: "en-GB",
    viewport: { width: 1360, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" },
  },
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "browsers", testDir: "tools", testMatch: "browsers.ts" },
    { name: "measure", testDir: "tools", testMatch: "measure.ts" },
    { name: "inbox", testDir: "tools", testMatch: "inbox.ts" },
    { name: "screenshots", testDir: "tools", testMatch: "screenshots.ts" },
  ],
});
