import { createHmac } from "node:crypto";

import type { Page } from "@playwright/test";

import type { Person } from "../support/cli";
import { MARKUP, expect, expectPresentable, test } from "../support/fixtures";
import {
  confirm,
  fill,
  follow,
  keepSecret,
  newDraft,
  newPerson,
  press,
  row,
  signIn,
  submitSignIn,
} from "../support/people";

const menu = (page: Page) => page.getByRole("navigation", { name: "Main" }).getByRole("link");

async function invite(page: Page, name: string, role: string) {
  await press(page, "Invite");
  await fill(page, { "Their name": name });
  await page.getByRole("dialog").getByLabel("Role").selectOption(role);
  await press(page, "Make the link");
  return page.locator(".secret").innerText();
}

/** What an authenticator app shows now, by RFC 6238. */
function appCode(base32: string) {
  const digit = (letter: string) => "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(letter);
  const bits = base32.replaceAll(" ", "").replace(/./g, (letter) => {
    return digit(letter).toString(2).padStart(5, "0");
  });
  const key = Buffer.from(bits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2)));
  const step = Buffer.alloc(8);
  step.writeBigUInt64BE(BigInt(Math.floor(Date.now() / 30_000)));
  const hash = createHmac("sha1", key).update(step).digest();
  const number = hash.readUInt32BE(hash.at(-1)! & 15) & 0x7fffffff;
  return `${number % 1e6}`.padStart(6, "0");
}

/** Returns the backup codes. */
async function turnTwoStepOn(page: Page, { password }: Person) {
  await fill(page, { "Current password": password });
  await press(page, "Continue");
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await expectPresentable(page);
  await fill(page, { Code: appCode(await page.locator(".secret").innerText()) });
  await press(page, "Turn on");
  await expect(page.getByText("It is on")).toBeVisible();
  await expectPresentable(page);
  const codes = await keepSecret(page);
  await press(page, "Continue");
  return codes.split("\n");
}

test("a member of staff from invitation to removal", async ({ page, cli, demo, newDevice }) => {
  const [owner, member] = [newPerson("Test Hospital"), newPerson(MARKUP)];
  await cli.signUp(owner, "hospital");
  await signIn(page, owner, "/hospital/staff");
  await expect(page.getByText("Only you so far")).toBeVisible();
  const link = await invite(page, member.name, "Author");
  await expectPresentable(page);
  await press(page, "Done");

  const laptop = await newDevice();
  await laptop.goto(link);
  await expect(laptop.getByLabel("Your name")).toHaveValue(member.name);
  await expectPresentable(laptop);
  const { username, password } = member;
  await fill(laptop, { Username: username, Password: password, "Repeat the password": password });
  await press(laptop, "Create account");
  await keepSecret(laptop);
  await press(laptop, "Continue");
  await expect(menu(laptop)).toHaveText(["Pathways"]);
  await newDraft(laptop, "NEWS2");
  await laptop.goto("/hospital/staff");
  await expect(laptop.getByText("for another role")).toBeVisible();

  await test.step("a clinician has other pages", async () => {
    await page.reload();
    await press(row(page, username), "Change role");
    await page.getByRole("dialog").getByRole("combobox").selectOption("Clinician");
    await press(page.getByRole("dialog"), "Change role");
    await expect(page.getByRole("dialog")).toHaveCount(0);
    await expectPresentable(page);
    await laptop.goto("/");
    await expect(laptop).toHaveURL("/hospital/inbox");
    await expect(menu(laptop)).toHaveText(["Inbox", "Invitations", "Requests", "Patients"]);
  });

  await test.step("someone removed has none, until they are invited again", async () => {
    await confirm(row(page, username), "Remove");
    await laptop.goto(link);
    await expect(laptop.getByRole("alert")).toContainText("was used or cancelled");
    await signIn(laptop, member);
    await expect(laptop.getByText("has removed you")).toBeVisible();
    await expectPresentable(laptop);
    await laptop.goto(await invite(page, member.name, "Author"));
    await press(laptop, `Accept as ${username}`);
    await expect(laptop.getByRole("heading", { name: "Drafts" })).toBeVisible();
  });

  const admin = await newDevice();
  await signIn(admin, demo.admin, "/admin/audit");
  await fill(admin, { Search: username });
  await expect(row(admin, "Account created")).toHaveCount(1);
  await expect(row(admin, "Staff removed")).toContainText(owner.username);
  await expectPresentable(admin);
});

test("two-step sign-in is turned on, asked for, and turned off", async ({ page, cli }) => {
  const user = newPerson("Test Patient");
  await cli.signUp(user, "patient");
  await signIn(page, user, "/account");
  await press(page, "Set up");
  const [first, second] = await turnTwoStepOn(page, user);
  await press(page, "Sign out");
  await follow(page, "Sign in");
  await submitSignIn(page, user);
  await expect(page.getByLabel("Code", { exact: true })).toBeFocused();
  await fill(page, { Code: "12345" });
  await press(page, "Sign in");
  await expect(page.getByRole("alert")).toContainText("The code is wrong");
  await fill(page, { Code: first });
  await press(page, "Sign in");
  await page.getByRole("link", { name: /^Account/ }).click();
  await expect(page.getByText("Backup codes left: 9")).toBeVisible();
  await confirm(page, "Turn off", { "Current password": user.password, Code: second });
  await expect(page.getByRole("button", { name: "Set up" })).toBeVisible();
});

test("where two-step sign-in is required, it comes before any work", async ({ page, cli }) => {
  // The demo does not require it. The API's tests cover a server that does.
  await page.context().route("**/account/two-step", async (route) => {
    if (route.request().method() !== "GET") return route.continue();
    const status = (await (await route.fetch()).json()) as object;
    return route.fulfill({ json: { ...status, required: true } });
  });
  const owner = newPerson("Test Hospital");
  await cli.signUp(owner, "hospital");
  await signIn(page, owner, "/hospital/staff");
  await expect(page.getByText("This service requires it")).toBeVisible();
  await turnTwoStepOn(page, owner);
  await expect(page.getByText("Only you so far")).toBeVisible();
});
