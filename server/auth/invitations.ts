import type { Database } from "../storage/database";
import { hashOf, newSecret } from "./secrets";

const WEEK_MS = 7 * 24 * 3600 * 1000;

export async function invite(db: Database, details: { label: string; admin: boolean }) {
  const token = newSecret();
  const { id } = await db.invitation.create({
    data: { ...details, tokenHash: hashOf(token), expiresAt: new Date(Date.now() + WEEK_MS) },
  });
  return { id, path: `/invite/${token}` };
}

export const awaitingOwner = async (db: Database): Promise<boolean> =>
  !(await db.user.findFirst({ where: { admin: true }, select: { id: true } }));

/** The path that makes the first account, or null once there is one. `replace` voids those of earlier starts. */
export async function inviteOwner(db: Database, { replace }: { replace: boolean }): Promise<string | null> {
  if (!(await awaitingOwner(db))) return null;
  if (replace) await db.invitation.deleteMany();
  return (await invite(db, { label: "Owner", admin: true })).path;
}

export const findInvitation = (db: Database, token: string) =>
  db.invitation.findFirst({ where: { tokenHash: hashOf(token), expiresAt: { gt: new Date() } } });

/** Of two who claim it at once, one gets null. */
export async function claimInvitation(db: Database, token: string) {
  const invitation = await findInvitation(db, token);
  if (!invitation) return null;
  const { count } = await db.invitation.deleteMany({ where: { id: invitation.id } });
  return count === 1 ? invitation : null;
}
