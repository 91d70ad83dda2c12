import * as decoding from "lib0/decoding";
import * as encoding from "lib0/encoding";
import { LIMITS } from "../../core/api/limits";
import type { Person } from "../../core/api/responses";
import { atLeast, type Role } from "../../core/api/roles";
import { presenceSchema, type StampedPresence } from "../../core/sync/protocol";
import { Rejection } from "./document";

/** One window's entry in y-protocols' awareness. A null state says that it has left. */
export interface AwarenessEntry {
  clientId: number;
  clock: number;
  state: StampedPresence | null;
}

export function encodeAwareness(entries: AwarenessEntry[]): Uint8Array {
  return encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, entries.length);
    for (const { clientId, clock, state } of entries) {
      encoding.writeVarUint(encoder, clientId);
      encoding.writeVarUint(encoder, clock);
      encoding.writeVarString(encoder, JSON.stringify(state));
    }
  });
}

/** Checks an update, and replaces whatever it claims of its sender with what the server knows. */
export function stampAwareness(
  update: Uint8Array,
  sender: { clientId: number; person: Person; role: Role },
): AwarenessEntry {
  const { clientId, person, role } = sender;
  if (update.length > LIMITS.presenceBytes) throw new Rejection("The presence is too large.");
  const decoder = decoding.createDecoder(update);
  if (decoding.readVarUint(decoder) !== 1 || decoding.readVarUint(decoder) !== clientId) {
    throw new Rejection("A window speaks only for itself.");
  }
  const clock = decoding.readVarUint(decoder);
  const presence = presenceSchema.nullable().parse(JSON.parse(decoding.readVarString(decoder)));
  if (presence?.drag && !atLeast(role, "editor")) throw new Rejection("Only editors move the shared view.");
  return { clientId, clock, state: presence && { ...presence, person, role } };
}
