import type { Page } from "@playwright/test";

import { expect, expectPresentable, test } from "../support/fixtures";
import { confirm, follow, newDraft, newPerson, press, row, signIn } from "../support/people";

const title = (page: Page) => page.getByLabel("Title", { exact: true });

async function retitle(page: Page, text: string) {
  await title(page).fill(text);
  await title(page).blur();
}

async function retitleAndSave(page: Page, text: string) {
  await retitle(page, text);
  await expect(page.getByText("Saving…")).toBeVisible();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
}

test("drafts survive reloads and outages, and two tabs lose nothing", async ({ page, cli }) => {
  const hospital = newPerson("Test Hospital");
  await cli.signUp(hospital, "hospital");
  await signIn(page, hospital);
  await newDraft(page, "High blood pressure");
  await retitleAndSave(page, "First");
  await page.reload();
  await expect(title(page)).toHaveValue("First");

  const second = await page.context().newPage();
  await signIn(second, hospital, page.url());
  const conflict = second.getByRole("alert").filter({ hasText: "changed in another tab" });
  await expect(title(second)).toHaveValue("First");

  await test.step("the later tab can take the other's version", async () => {
    await retitleAndSave(page, "Theirs");
    await retitle(second, "Given up");
    await expect(conflict).toBeVisible();
    await expectPresentable(second);
    await press(conflict, "Discard mine and load the other");
    await expect(title(second)).toHaveValue("Theirs");
  });

  await test.step("or keep its own, which leaving the page does too", async () => {
    await retitleAndSave(page, "Theirs again");
    await retitle(second, "Mine");
    await press(conflict, "Keep mine as a separate draft");
    await expect(second).not.toHaveURL(page.url());
    await expect(title(second)).toHaveValue("Mine");

    await second.goto(page.url());
    await expect(title(second)).toHaveValue("Theirs again");
    await retitleAndSave(page, "Theirs at last");
    await retitle(second, "Left behind");
    await follow(second, "All pathways");
    await expect(second.getByText("saved as a separate draft")).toBeVisible();
    await second.close();
  });

  await test.step("a failed save says so and is tried again", async () => {
    await page.context().route("**/drafts/*", (route) => route.fulfill({ status: 400 }));
    await retitle(page, "After the outage");
    await expect(page.getByRole("alert")).toContainText("not saved yet");
    await page.context().unrouteAll();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  });

  await press(page, "Publish…");
  await expect(page.getByText("Your hospital is not approved")).toBeVisible();
  await press(page, "Back to the draft");
  await follow(page, "All pathways");
  await expect(page.getByRole("rowheader")).toHaveText([/After the outage/, /Left behind/, /Mine/]);
  await confirm(row(page, "Mine"), "Delete");
  await expect(page.getByRole("rowheader")).toHaveCount(2);
});
