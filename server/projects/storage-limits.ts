import type { FileEntry } from "../../core/api/requests";
import { Refusal } from "../http/refusal";
import type { Infrastructure } from "../infrastructure";
import { bytesOf } from "./describe";

/** Kept free, so that an upload cannot leave the database without room. */
export const RESERVE_BYTES = 256 * 2 ** 20;

/** Refuses a version that the project's quota or the disk has no room for, before any byte is sent. */
export async function requireRoom(
  { db, folder, settings }: Infrastructure,
  projectId: string,
  added: FileEntry[],
  kept: FileEntry[] = [],
) {
  const { _sum: held } = await db.version.aggregate({ where: { dataset: { projectId } }, _sum: { bytes: true } });
  if ((held.bytes ?? 0) + bytesOf(added) + bytesOf(kept) > settings.maxProjectBytes) {
    throw new Refusal(
      413,
      `A project may hold at most ${settings.maxProjectBytes / 1e9} GB. Delete and purge a dataset first.`,
    );
  }
  if (bytesOf(added) + RESERVE_BYTES > (await folder.freeBytes())) {
    throw new Refusal(507, "The server's disk has no room for these files.");
  }
}
