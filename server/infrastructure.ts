import pino, { type Logger } from "pino";
import { Bus } from "./cluster/bus";
import type { Settings } from "./settings";
import type { ShutdownHooks } from "./shutdown-hooks";
import { DataFolder } from "./storage/data-folder";
import { openDatabase, type Database } from "./storage/database";
import { FolderLock } from "./storage/folder-lock";

/** What every command that touches stored data stands on. */
export interface Infrastructure {
  settings: Settings;
  log: Logger;
  folder: DataFolder;
  db: Database;
  pingDatabase(): Promise<void>;
  bus: Bus;
}

export async function openInfrastructure(settings: Settings, shutdown: ShutdownHooks): Promise<Infrastructure> {
  const log = pino({ level: settings.logLevel }, pino.destination(2));
  const folder = new DataFolder(settings.data);
  await folder.create();
  // The processes of a cluster share the folder.
  const lock = settings.redisUrl ? null : await FolderLock.take(folder.path);
  if (lock) shutdown.add(lock.release);
  const { db, ping, close } = await openDatabase(settings.databaseUrl, folder.database, lock?.verify);
  shutdown.add(close);
  const bus = await Bus.open(settings.redisUrl, log);
  shutdown.add(() => bus.close());
  return { settings, log, folder, db, pingDatabase: ping, bus };
}
