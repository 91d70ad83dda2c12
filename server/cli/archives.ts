import type { Command } from "commander";
import type { Base } from "../base";
import { DATA_FLAG, settingsFrom, type ServerFlags } from "./running";

async function withData(flags: ServerFlags, act: (base: Base) => Promise<string>): Promise<void> {
  const { openBase, Stops } = await import("../base");
  const stops = new Stops();
  try {
    console.log(await act(await openBase(settingsFrom(flags), stops)));
  } finally {
    await stops.run();
  }
}

/** Opening a folder makes it, and the archive of a mistyped one would pass for a backup. */
async function withExistingData(flags: ServerFlags, act: (base: Base) => Promise<string>): Promise<void> {
  await (await import("../archive/write")).requireData(settingsFrom(flags));
  await withData(flags, act);
}

export function addArchiveCommands(program: Command): void {
  const command = (usage: string, description: string) =>
    program
      .command(usage)
      .description(description)
      .option(...DATA_FLAG);

  command("backup <archive>", "write all accounts, projects and files to an archive").action((file, flags) =>
    withExistingData(flags, async (base) => (await import("../archive/write")).backUp(base, file)),
  );
  command("restore <archive>", "fill an empty data folder and database from a backup").action((file, flags) =>
    withData(flags, async (base) => (await import("../archive/read")).restore(base, file)),
  );
  command("export <project> <archive>", "write one project, named or by id, to an archive").action(
    (project, file, flags) =>
      withExistingData(flags, async (base) => (await import("../archive/write")).exportProject(base, project, file)),
  );
  command("import <archive>", "add an exported project")
    .requiredOption("--owner <email>", "the account here that will own it")
    .action((file, flags) =>
      withExistingData(flags, async (base) => (await import("../archive/read")).importProject(base, file, flags.owner)),
    );
}
