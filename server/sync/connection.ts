import { fromNodeHeaders } from "better-auth/node";
import type { Server, Socket } from "socket.io";
import type { Person } from "../../core/api/responses";
import type { ClientEvents, Handshake, ServerEvents } from "../../core/sync/protocol";
import { identify, personOf, type IdentitySources } from "../auth/identity";
import { membershipOf, type Membership } from "../auth/membership";
import { findScope } from "../auth/scope";

export interface Standing extends Membership {
  person: Person;
}

export interface SocketData extends Standing {
  handshake: Handshake;
}

export type Sockets = Server<ClientEvents, ServerEvents, Record<string, never>, SocketData>;
export type Connection = Socket<ClientEvents, ServerEvents, Record<string, never>, SocketData>;

/** Who is behind a socket and what they may do now, by the same rules as the HTTP API. Null if nothing. */
export async function standingOf(
  services: IdentitySources,
  socket: Connection,
  { projectId, workspace }: Handshake,
): Promise<Standing | null> {
  const { db } = services;
  const identity = await identify(services, fromNodeHeaders(socket.handshake.headers));
  if (!identity) return null;
  const scope = await (workspace ? findScope(db, "workspace", workspace.id) : findScope(db, "project", projectId));
  const membership = scope?.projectId === projectId && (await membershipOf(db, projectId, identity.user.id));
  return membership ? { ...membership, person: personOf(identity.user) } : null;
}
