// The real `pmed` binary: its demo and its command line.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export interface SignIn {
  username: string;
  password: string;
}

export interface Demo {
  url: string;
  /** Opens the landing page with its one-click sign-ins. */
  link: string;
  admin: SignIn;
  hospital: SignIn;
  patient: SignIn;
}

/** A path in the checkout. */
export const checkout = (...parts: string[]) => path.join(import.meta.dirname, "../..", ...parts);

export const binary = process.env.PMED_BIN ?? checkout("target/debug/pmed");

export const readDemo = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, "sign-ins.json"), "utf8")) as Demo;

/** The demo's CP runs as many seconds ahead as this file says. */
export const clockFile = (folder: string) => path.join(folder, "clock");

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function startDemo(...flags: string[]) {
  const folder = mkdtempSync(path.join(tmpdir(), "pmed-e2e-"));
  const port = await freePort();
  const bits = process.env.PMED_KEY_BITS ?? "512";
  if (bits !== "2048") flags.push("--insecure-key-bits", bits);
  const demo = spawn(binary, ["demo", "--dir", folder, "--port", `${port}`, ...flags], {
    // All the tests' users come from one address.
    env: {
      ...process.env,
      PMED_LIMIT_ADDRESS_RATE: "100000",
      PMED_LIMIT_SIGN_UPS: "1000",
      PMED_TEST_CLOCK: clockFile(folder),
    },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  demo.stderr.on("data", (text) => (log += text));
  await once(demo, "spawn");
  const exit = once(demo, "exit");
  const stop = async () => {
    demo.kill("SIGINT");
    await exit;
    rmSync(folder, { recursive: true, force: true });
  };

  for (let tries = 0; tries < 1200 && demo.exitCode === null; tries++) {
    const health = await fetch(`http://127.0.0.1:${port}/healthz`).catch(() => undefined);
    if (health?.ok) return { folder, stop };
    await sleep(250);
  }
  await stop();
  throw new Error(`The demo did not start:\n${log}`);
}
