import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../../server/root";

export const CURVIS = join(ROOT, "bin", "curvis.js");

/** Without the settings of whoever runs the tests, which could point at real data. */
export const cleanEnvironment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(CURVIS_|DATABASE_URL$|PORT$)/.test(name)));

/** The built `curvis serve`, as a process of its own, on a free port and a new data folder. */
export class TestServer {
  data = mkdtempSync(join(tmpdir(), "curvis-"));
  url = "";
  setupUrl;
  output = "";
  child;

  constructor(public settings = {}) {}

  static async start(settings = {}) {
    const server = new TestServer(settings);
    await server.start();
    return server;
  }

  /** After `kill`, it comes back on the same port. */
  start() {
    const PORT = this.url ? new URL(this.url).port : "0";
    const env = { ...cleanEnvironment(), CURVIS_SAMPLES: "off", CURVIS_DATA: this.data, PORT, ...this.settings };
    this.child = spawn(process.execPath, [CURVIS, "serve"], { env });
    this.output = "";
    return new Promise<void>((resolve, reject) => {
      this.child.on("close", (code) => reject(new Error(`the server ended with ${code}: ${this.output}`)));
      this.child.stderr.on("data", (text) => (this.output += text));
      this.child.stdout.on("data", (text) => {
        this.output += text;
        const url = /ready at (\S+)\n/.exec(this.output)?.[1];
        if (!url) return;
        this.url = url;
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
