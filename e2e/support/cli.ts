import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { type SignIn, binary } from "./demo";

/** The `pmed` command, with its sign-ins kept in `home`. */
export class Cli {
  constructor(
    private server: string,
    private home: string,
  ) {}

  /** Runs a command as `user`, and returns what it printed as JSON. */
  async run<Printed>(user: SignIn, ...args: string[]) {
    const env = { ...process.env, PMED_HOME: this.home, PMED_PASSWORD: user.password };
    const flags = ["--json", "--server", this.server, "--as", user.username];
    const { stdout } = await promisify(execFile)(binary, [...args, ...flags], { env });
    return JSON.parse(stdout) as Printed;
  }

  signIn(user: SignIn) {
    return this.run(user, "account", "sign-in", user.username);
  }

  signUp(user: Person, role: "patient" | "hospital") {
    return this.run(user, "account", "sign-up", user.username, "--role", role, "--name", user.name);
  }
}

export interface Person extends SignIn {
  name: string;
}
