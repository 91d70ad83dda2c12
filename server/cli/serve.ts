import { Option, type Command } from "commander";
import { InputError } from "../../core/input-error";
import { makeResetToken } from "../auth/reset-token";
import { readSettings } from "../settings";

interface Flags {
  port?: string;
  host?: string;
  data?: string;
  dev?: boolean;
}

const DATA_FLAG = ["--data <folder>", "the data folder (default: CURVIS_DATA, or ./data)"] as const;

function settingsFrom({ port, host, data }: Flags) {
  const { env } = process;
  return readSettings({
    ...env,
    PORT: port ?? env.PORT,
    CURVIS_HOST: host ?? env.CURVIS_HOST,
    CURVIS_DATA: data ?? env.CURVIS_DATA,
  });
}

async function serve(flags: Flags): Promise<void> {
  const settings = settingsFrom(flags);
  // Next and React read it as they load.
  Object.assign(process.env, { NODE_ENV: flags.dev ? "development" : "production" });
  const { startServer } = await import("../start");
  const { url, setupUrl, stop } = await startServer(settings, { dev: flags.dev });
  // Ctrl+C arrives twice under npm: from the terminal, and passed on.
  let stopping: Promise<never> | undefined;
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => (stopping ??= stop().then(() => process.exit(0))));
  }
  const setup = setupUrl ? `\n\nCreate the owner's account with this one-time link:\n  ${setupUrl}` : "";
  console.log(`Curvis is ready at ${url}\nIts data is in ${settings.data}${setup}`);
}

async function resetPassword(email: string, flags: Flags): Promise<void> {
  const { DataFolder } = await import("../storage/data-folder");
  const folder = new DataFolder(settingsFrom(flags).data);
  const [secret, holder] = await Promise.all([folder.secret(), folder.holder()]);
  if (!secret || !holder) throw new InputError(folder.path, null, "no Curvis server has run here. Give --data.");
  const token = makeResetToken(secret, email.trim().toLowerCase());
  console.log(`This link sets a new password for ${email}. It works once, within an hour:`);
  console.log(`  ${holder.url}/reset-password/${token}`);
}

export function addServerCommands(program: Command): void {
  program
    .command("serve")
    .description("run the server")
    .option("--port <number>", "the port (default: PORT, or 3000)")
    .option("--host <address>", "the address to listen on (default: CURVIS_HOST, or 127.0.0.1)")
    .option(...DATA_FLAG)
    .addOption(new Option("--dev", "compile the pages as they change").hideHelp())
    .action(serve);
  program
    .command("reset-password")
    .description("print a one-time link that sets an account's password")
    .argument("<email>", "the account's e-mail address")
    .option(...DATA_FLAG)
    .action(resetPassword);
}
