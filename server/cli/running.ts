import { readSettings } from "../settings";

export interface ServerFlags {
  port?: string;
  host?: string;
  data?: string;
}

export const DATA_FLAG = ["--data <folder>", "the data folder (default: CURVIS_DATA, or ./data)"] as const;

export function settingsFrom({ port, host, data }: ServerFlags) {
  const { env } = process;
  return readSettings({
    ...env,
    PORT: port ?? env.PORT,
    CURVIS_HOST: host ?? env.CURVIS_HOST,
    CURVIS_DATA: data ?? env.CURVIS_DATA,
  });
}

/** Loaded late, so that the other commands do not pay for it. */
export function loadServer(dev = false) {
  // Next and React read it as they load.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });
  return import("../start");
}

export function stopOnSignals(stop: () => Promise<void>): void {
  // Ctrl+C arrives twice under npm: from the terminal, and passed on.
  let stopping: Promise<never> | undefined;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => (stopping ??= stop().then(() => process.exit(0))));
  }
}
