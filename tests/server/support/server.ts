import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../../server/root";
import { copyBlankDatabase } from "./blank-database";
import { createDatabase } from "./services";

export const CURVIS = join(ROOT, "bin", "curvis.js");
const SERVE = [CURVIS, "serve"];

/** Without the settings of whoever runs the tests, which could point at real data. */
export const cleanEnvironment = () =>
  Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(CURVIS_|DATABASE_URL$|REDIS_URL$|PORT$)/.test(name)),
  );

/** Runs a command to its end. */
export function curvis(
  args,
  settings = {},
  program = CURVIS,
): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [program, ...args],
      { env: { ...cleanEnvironment(), ...settings }, cwd: tmpdir() },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** The built `curvis serve`, as a process of its own, on a free port and a new data folder. */
export class TestServer {
  data = mkdtempSync(join(tmpdir(), "curvis-"));
  url = "";
  setupUrl;
  output = "";
  child;

  /** `command` is the program's path and its arguments. */
  constructor(
    public settings = {},
    public command = SERVE,
  ) {}

  static async start(settings = {}, command?) {
    const server = new TestServer(settings, command);
    await server.start();
    return server;
  }

  /** After `kill`, it comes back on the same port. */
  async start() {
    if (process.env.CURVIS_TEST_POSTGRES) {
      this.settings.DATABASE_URL ??= createDatabase(process.env.CURVIS_TEST_POSTGRES);
    }
    const PORT = this.url ? new URL(this.url).port : "0";
    const env = { ...cleanEnvironment(), CURVIS_SAMPLES: "off", CURVIS_DATA: this.data, PORT, ...this.settings };
    // Installed copies, `curvis view` and `curvis restore` make their own, as a first start does.
    const embedded = this.command === SERVE && !env.DATABASE_URL && env.CURVIS_DATA === this.data;
    if (embedded && readdirSync(this.data).length === 0) await copyBlankDatabase(join(this.data, "database"));
    this.child = spawn(process.execPath, this.command, { env, cwd: this.data });
    this.output = "";
    return new Promise<void>((resolve, reject) => {
      this.child.on("close", (code) => reject(new Error(`the server ended with ${code}: ${this.output}`)));
      this.child.stderr.on("data", (text) => (this.output += text));
      this.child.stdout.on("data", (text) => {
        this.output += text;
        if (this.output.includes("worker is ready")) resolve();
        const url = /ready at (\S+)\n/.exec(this.output)?.[1];
        if (!url) return;
        // Behind a proxy it prints the public address, but tests also speak to the node itself.
        this.url = env.CURVIS_URL ? `http://127.0.0.1:${env.PORT}` : url;
        this.setupUrl = /\S+\/invite\/\S+/.exec(this.output)?.[0];
        resolve();
      });
    });
  }

  /** Gives the exit status. */
  async kill(signal = "SIGKILL") {
    if (this.child?.exitCode === null && this.child.signalCode === null) {
      this.child.kill(signal);
      await once(this.child, "exit");
    }
    return this.child?.exitCode;
  }

  async dispose() {
    await this.kill();
    rmSync(this.data, { recursive: true, force: true });
  }
}
