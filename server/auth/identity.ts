import type { Person } from "../../core/api/responses";
import type { Database } from "../storage/database";
import type { User } from "../storage/generated/client";
import type { Auth } from "./auth";
import { hashOf } from "./secrets";

export interface Identity {
  user: User;
  kind: "session" | "token";
}

export interface IdentitySources {
  db: Database;
  auth: Auth;
}

/** Each is dark enough for white text on it. */
const COLOURS = [
  "#c2255c",
  "#1864ab",
  "#b84a00",
  "#6741d9",
  "#087f5b",
  "#9c36b5",
  "#0b7285",
  "#c92a2a",
  "#4f7209",
  "#364fc7",
];

export const personOf = ({ id, name, serial, isAnonymous }: User): Person => ({
  id,
  name,
  colour: COLOURS[(serial - 1) % COLOURS.length],
  guest: isAnonymous,
});

/** Who sent these headers: the owner of the API token if there is one, else of the session cookie. */
export async function identify({ db, auth }: IdentitySources, headers: Headers): Promise<Identity | null> {
  const token = headers.get("authorization")?.match(/^Bearer (.+)$/i)?.[1];
  if (token) {
    const found = await db.apiToken.findUnique({ where: { tokenHash: hashOf(token) }, select: { user: true } });
    return found && { user: found.user, kind: "token" };
  }
  // Only GET /api/session prolongs a session, since only it passes the new cookie on.
  const session = await auth.api.getSession({ headers, query: { disableRefresh: true } });
  const user = session && (await db.user.findUnique({ where: { id: session.user.id } }));
  return user && { user, kind: "session" };
}
