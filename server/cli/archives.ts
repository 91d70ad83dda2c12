import { existsSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../../core/input-error";
import type { Infrastructure } from "../infrastructure";
import { ShutdownHooks } from "../shutdown-hooks";
import { DATA_FLAG, settingsFrom, type ServerFlags } from "./running";

async function withData(flags: ServerFlags, act: (infrastructure: Infrastructure) => Promise<string>): Promise<void> {
  const { openInfrastructure } = await import("../infrastructure");
  const shutdown = new ShutdownHooks();
  try {
    console.log(await act(await openInfrastructure(settingsFrom(flags), shutdown)));
  } finally {
    await shutdown.run();
  }
}

/** Opening a folder makes it, and the archive of a mistyped one would pass for a backup. */
async function existingFolder(flags: ServerFlags) {
  const { DataFolder } = await import("../storage/data-folder");
  const folder = new DataFolder(settingsFrom(flags).data);
  if (existsSync(folder.versions)) return folder;
  throw new InputError(folder.path, null, "it is not a Curvis data folder. Give --data.");
}

async function archive(flags: ServerFlags, file: string, project?: string): Promise<void> {
  const folder = await existingFolder(flags);
  const { writeArchive } = await import("../archive/write");
  const { snapshotOf } = await import("../archive/snapshot");
  const { FolderLocked } = await import("../storage/folder-lock");
  try {
    await withData(flags, ({ db }) => writeArchive(folder, snapshotOf(db), file, project));
  } catch (error) {
    if (!(error instanceof FolderLocked && error.byThisMachine)) throw error;
    const { runningServersSnapshot } = await import("../archive/live");
    console.log(await writeArchive(folder, runningServersSnapshot(folder), file, project));
  }
}

export function addArchiveCommands(program: Command): void {
  const command = (usage: string, description: string) =>
    program
      .command(usage)
      .description(description)
      .option(...DATA_FLAG);

  command("backup <archive>", "write all accounts, projects and files to an archive").action((file, flags) =>
    archive(flags, file),
  );
  command("restore <archive>", "fill an empty data folder and database from a backup").action((file, flags) =>
    withData(flags, async (infrastructure) => (await import("../archive/read")).restore(infrastructure, file)),
  );
  command("export <project> <archive>", "write one project, named or by id, to an archive").action(
    (project, file, flags) => archive(flags, file, project),
  );
  command("import <archive>", "add an exported project")
    .requiredOption("--owner <email>", "the account here that will own it")
    .action(async (file, flags) => {
      await existingFolder(flags);
      await withData(flags, async (infrastructure) =>
        (await import("../archive/read")).importProject(infrastructure, file, flags.owner),
      );
    });
}
