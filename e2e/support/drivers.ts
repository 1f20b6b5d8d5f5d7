// Debian's Firefox and WebKitGTK, which Playwright cannot drive, through their own protocols.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { type Socket, connect } from "node:net";
import path from "node:path";

import { expect } from "@playwright/test";

import { freePort } from "./demo";

/** Each command's route in WebDriver. Marionette knows it by its name. */
const ROUTES = {
  Navigate: "POST /url",
  FindElements: "POST /elements",
  ElementClick: "POST /element/:id/click",
  ElementSendKeys: "POST /element/:id/value",
  ExecuteScript: "POST /execute/sync",
  TakeScreenshot: "GET /screenshot",
};

export interface Driver {
  version: string;
  send(command: keyof typeof ROUTES, parameters?: Record<string, unknown>): Promise<unknown>;
  stop(): void;
}

interface Session {
  sessionId: string;
  capabilities: { browserVersion: string };
}

/** Starts a program in a group of its own, and returns what ends them all. */
function start(program: string, flags: string[], env: Record<string, string>) {
  const child = spawn(program, flags, {
    env: { ...process.env, ...env },
    stdio: "ignore",
    detached: true,
  });
  return () => void process.kill(-child.pid!);
}

async function open(port: number) {
  let socket!: Socket;
  await expect(() => once((socket = connect(port, "127.0.0.1")), "connect")).toPass({
    timeout: 90_000,
  });
  return socket;
}

/** Marionette's messages are JSON, each after its length and a colon. */
async function* messages(socket: Socket) {
  let held = Buffer.alloc(0);
  for await (const chunk of socket) {
    held = Buffer.concat([held, chunk as Buffer]);
    const body = held.indexOf(":") + 1;
    const end = body + Number(held.subarray(0, body - 1));
    if (body === 0 || held.length < end) continue;
    yield JSON.parse(held.subarray(body, end).toString()) as unknown;
    held = held.subarray(end);
  }
}

export async function firefox(folder: string): Promise<Driver> {
  const port = await freePort();
  mkdirSync(folder, { recursive: true });
  // No name resolves to another machine, so none of Firefox's own services is called.
  const settings = { "marionette.port": port, "network.dns.forceResolve": "127.0.0.1" };
  const line = (setting: unknown[]) => `user_pref(${JSON.stringify(setting).slice(1, -1)});\n`;
  writeFileSync(path.join(folder, "user.js"), Object.entries(settings).map(line).join(""));
  const flags = ["--headless", "--marionette", "--no-remote", "--profile", folder];
  const stop = start("firefox-esr", flags, { HOME: folder });
  const socket = await open(port);
  const replies = messages(socket);
  await replies.next();

  const send = async (command: string, parameters = {}) => {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = (await replies.next()).value as [1, 1, unknown, object];
    if (error) throw new Error(JSON.stringify(error));
    return "value" in result ? result.value : result;
  };
  const { capabilities } = (await send("NewSession")) as Session;
  return { version: capabilities.browserVersion, send, stop };
}

export async function webKit(folder: string): Promise<Driver> {
  const port = await freePort();
  mkdirSync(folder, { recursive: true });
  const flags = ["--auto-servernum", "--server-args=-screen 0 1280x1024x24", "WebKitWebDriver"];
  const stop = start("xvfb-run", [...flags, `--port=${port}`], { HOME: folder });
  (await open(port)).destroy();

  const call = async (method: string, route: string, parameters: object) => {
    const body = method === "POST" ? JSON.stringify(parameters) : undefined;
    const response = await fetch(`http://127.0.0.1:${port}/session${route}`, { method, body });
    const { value } = (await response.json()) as { value: unknown };
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  };
  const { sessionId, capabilities } = (await call("POST", "", { capabilities: {} })) as Session;
  const send: Driver["send"] = (command, parameters = {}) => {
    const [method, route] = ROUTES[command].replace(":id", parameters.id as string).split(" ");
    return call(method, `/${sessionId}${route}`, parameters);
  };
  return { version: capabilities.browserVersion, send, stop };
}
