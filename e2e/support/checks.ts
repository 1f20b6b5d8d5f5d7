import { AxeBuilder } from "@axe-core/playwright";
import { type Page, expect } from "@playwright/test";

/** axe finds nothing serious or critical: by all of its rules, or by `rules`. */
export async function expectAccessible(page: Page, rules?: string[]) {
  // Legacy mode spares a new tab for each run. Preloading would refetch the style sheets.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ preload: false });
  const { violations } = await (rules ? axe.withRules(rules) : axe).analyze();
  const found = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  expect(found).toEqual([]);
}

/** On a phone, neither the page, a dialog nor a card is wider than its frame. */
export async function expectNoOverflow(page: Page) {
  const before = page.viewportSize()!;
  await page.setViewportSize({ width: 375, height: 740 });
  const tooWide = () =>
    [...document.querySelectorAll("html, dialog, .card:not(.table-scroll)")]
      .filter((frame) => frame.scrollWidth > frame.clientWidth + 1)
      .map((frame) => `${frame.tagName} ${frame.className}: ${frame.scrollWidth} px`);
  await expect.poll(() => page.evaluate(tooWide), { timeout: 5_000 }).toEqual([]);
  await page.setViewportSize(before);
}

/** The page has loaded, is accessible in light and dark, fits a phone, and ran nobody's markup. */
export async function expectPresentable(page: Page) {
  await expect(page.locator(".loading")).toHaveCount(0);
  await expect(page.locator("#injected, img[src=x]")).toHaveCount(0);
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page, ["color-contrast"]);
  await page.emulateMedia({ colorScheme: "light" });
  await expectNoOverflow(page);
}
