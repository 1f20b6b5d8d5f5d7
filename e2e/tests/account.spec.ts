import { expect, expectPresentable, test } from "../support/fixtures";
import {
  confirm,
  fill,
  follow,
  keepSecret,
  newPerson,
  press,
  signIn,
  signUp,
  submitSignIn,
} from "../support/people";

test("the landing page leads into each role", async ({ page, demo }) => {
  const response = await page.goto(demo.link);
  expect(response!.headers()["content-security-policy"]).toContain("default-src 'none'");
  await expect(page.getByRole("heading", { name: "For patients" })).toBeVisible();
  await expect(page).toHaveURL("/");
  await expectPresentable(page);
  for (const role of ["patient", "hospital", "admin"]) {
    await press(page, `Try as the sample ${role}`);
    await expect(page).toHaveURL(`/${role}`);
    await press(page, "Sign out");
  }
  await expect(page.getByRole("heading", { name: "For patients" })).toBeVisible();
  await page.goto("/admin/audit");
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await expectPresentable(page);
  await page.goto("/nowhere");
  await expect(page.getByText("There is no page at this address")).toBeVisible();
});

test("signing up says what is wrong and keeps what was typed", async ({ page }) => {
  const { name, password } = newPerson("Test Patient");
  await page.goto("/sign-up/patient");
  await fill(page, { "Your name": name, Username: "patient" });
  for (const [first, second, reason] of [
    [password, "something else", "two passwords differ"],
    ["short", "short", "at least 10 characters"],
    [password, password, /taken|already/],
  ] as const) {
    await fill(page, { Password: first, "Repeat the password": second });
    await press(page, "Create account");
    await expect(page.getByRole("alert")).toContainText(reason);
  }
  await expect(page.getByLabel("Your name")).toHaveValue(name);
  await expectPresentable(page);
});

test("an account from its creation to its deletion", async ({ page, newDevice }) => {
  const user = newPerson("Test Patient");
  const code = await signUp(page, user, "patient");
  await page.goto("/admin");
  await expect(page.getByText("for another kind of account")).toBeVisible();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);

  const other = await newDevice();
  await signIn(other, user, "/account");
  await expectPresentable(other);
  const changed = "a second password";
  await confirm(other, "Change password", {
    "Current password": user.password,
    "New password": changed,
    "Repeat the password": changed,
  });

  await test.step("the first device must sign in again, and stays where it was", async () => {
    await follow(page, "Results");
    const dialog = page.getByRole("dialog", { name: "Your session has ended" });
    await fill(dialog, { Password: user.password });
    await press(dialog, "Sign in");
    await expect(dialog.getByRole("alert")).toContainText(/wrong/i);
    await fill(dialog, { Password: changed });
    await press(dialog, "Sign in");
    await expect(page.getByText("No results yet")).toBeVisible();
  });

  const recovered = { ...user, password: "a third password" };
  await test.step("the recovery code sets a new password and is replaced", async () => {
    await press(page, "Sign out");
    await follow(page, "Sign in");
    await follow(page, "Forgot your password?");
    await fill(page, {
      Username: user.username,
      "Recovery code": code.toLowerCase(),
      "New password": recovered.password,
      "Repeat the password": recovered.password,
    });
    await expectPresentable(page);
    await press(page, "Set the new password");
    expect(await keepSecret(page)).not.toBe(code);
    await expectPresentable(page);
    await press(page, "Continue");
  });

  await page.getByRole("link", { name: "Account" }).click();
  await confirm(page, "Delete account", { "Current password": recovered.password });
  await follow(page, "Sign in");
  await submitSignIn(page, recovered);
  await expect(page.getByRole("alert")).toContainText(/wrong/i);
});

test("a stranger's guesses do not lock out a device that was used before", async ({
  page,
  request,
}) => {
  const user = newPerson("Test Patient");
  await signUp(page, user, "patient");
  await press(page, "Sign out");
  await expect(page.getByRole("heading", { name: "For patients" })).toBeVisible();
  const proof = { secret: "password", login_key: "A".repeat(43) };
  const guess = () =>
    request.post("/api/v1/sessions", { data: { username: user.username, proof } });
  await expect.poll(async () => (await guess()).status(), { intervals: [0] }).toBe(429);
  await signIn(page, user);
});
