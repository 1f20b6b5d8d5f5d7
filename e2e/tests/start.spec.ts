// What a visitor reads when the app cannot or must not start.

import { expect, test } from "@playwright/test";

import { readDemo } from "../support/demo";

const demo = () => readDemo(process.env.PMED_DEMO!).url;

test("over plain HTTP to another machine, the app asks for no password", async ({ page }) => {
  // The name is never looked up: the demo answers in its place.
  const elsewhere = "http://pmed.invalid";
  await page.route("**/*", async (route) => {
    const url = demo() + new URL(route.request().url()).pathname;
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  await page.goto(`${elsewhere}/sign-in`);
  await expect(page.getByRole("status")).toContainText("does not run over plain HTTP");
  await expect(page.getByRole("textbox")).toHaveCount(0);
});

test("a script that does not arrive is reported", async ({ page }) => {
  await page.route("**/pmed_frontend.js", (route) => route.abort());
  await page.goto(demo());
  await expect(page.getByRole("status")).toContainText("P-Med could not be loaded");
});

test("a browser that is too old, or has WebAssembly turned off, is told so", async ({ page }) => {
  await page.addInitScript("delete window.WebAssembly");
  await page.goto(demo());
  await expect(page.getByRole("status")).toContainText("needs WebAssembly");
  await page.addInitScript("CSS.supports = () => false");
  await page.reload();
  await expect(page.getByRole("status")).toContainText("too old");
});
