import { readDemo, startDemo } from "../support/demo";
import { checkout, expect, expectPresentable, test as base } from "../support/fixtures";
import { card, follow, press, sendFile, shownPlans, signIn } from "../support/people";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright requires the pattern.
  demo: async ({}, use) => {
    const { folder, stop } = await startDemo("--engine", "paillier");
    await use(readDemo(folder));
    await stop();
  },
});

test("a long query shows its rounds, survives a reload and can be cancelled", async ({
  page,
  demo,
}) => {
  await signIn(page, demo.patient);
  const left = card(page, "Paper example").getByText(/^\d+ of \d+$/);
  const before = await left.innerText();
  await sendFile(page, "Paper example", checkout("examples/paper.reports.json"));
  await expect(page.getByText(/Round \d+ of \d+/)).toBeVisible();
  await press(page, "Cancel the query");
  await expect(page.getByText("This query was cancelled")).toBeVisible();
  await expectPresentable(page);
  await follow(page, "Check and send again");
  await expect(page.getByRole("button", { name: "Get my plans" })).toBeVisible();
  await page.goBack();
  await follow(page, "My care");
  await expect(left).toHaveText(before);

  await sendFile(page, "Paper example", checkout("examples/paper.reports.json"));
  await expect(page).toHaveURL(/results/);
  await page.reload();
  expect((await shownPlans(page))[0]).toMatchObject({ state: "Near target" });
});
