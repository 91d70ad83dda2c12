import { Option, type Command } from "commander";
import { DATA_FLAG, loadServer, settingsFrom, stopOnSignals, type ServerFlags } from "./running";

async function serve(flags: ServerFlags & { dev?: boolean }): Promise<void> {
  const settings = settingsFrom(flags);
  const { startServer } = await loadServer(flags.dev);
  const { url, setupUrl, fingerprint, stop } = await startServer(settings, { dev: flags.dev });
  stopOnSignals(stop);
  const lines = [`Curvis is ready at ${url}`, `Its data is in ${settings.data}`];
  if (fingerprint)
    lines.push(
      "",
      "Its certificate is self-signed, so browsers will warn. The SHA-256 fingerprint to expect:",
      `  ${fingerprint}`,
    );
  if (setupUrl) lines.push("", "Create the owner's account with this one-time link:", `  ${setupUrl}`);
  console.log(lines.join("\n"));
}

async function work(flags: ServerFlags): Promise<void> {
  const settings = settingsFrom(flags);
  const { stop } = await (await loadServer()).startWorker(settings, { health: flags.port !== undefined });
  stopOnSignals(stop);
  console.log("The Curvis worker is ready.");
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
    .command("worker")
    .description("ingest the uploads of a cluster")
    .option("--port <number>", "answer GET /api/health on this port (default: none)")
    .option(...DATA_FLAG)
    .action(work);
}
