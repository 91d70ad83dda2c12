import { z } from "zod";
import type { Person } from "../api/responses";
import type { Role } from "../api/roles";
import type { LayeredView } from "../view/layers";
import { viewSchema, type View } from "../view/schema";
import { entriesSchema } from "./document";

export const SOCKET_PATH = "/api/socket";
export const PROTOCOL_VERSION = 1;

const clientId = z.uint32();

/** A socket hears of one project's changes. With a workspace, it also shares that workspace's document. */
export const handshakeSchema = z.strictObject({
  protocol: z.literal(PROTOCOL_VERSION),
  projectId: z.string().regex(/^[\w-]{1,64}$/),
  workspace: z.strictObject({ id: z.string().regex(/^[\w-]{1,64}$/), clientId }).optional(),
  /** Whether it takes others' awareness as `awarenessText`. */
  takesText: z.boolean().optional(),
});
export type Handshake = z.output<typeof handshakeSchema>;

/** What one window tells the others through awareness. */
export const presenceSchema = z.object({
  pointer: z.tuple([z.number(), z.number(), z.number()]).nullable().default(null),
  /** A change of the shared view that is still in the hand. */
  drag: z.strictObject({ since: z.number(), patch: entriesSchema }).nullable().default(null),
  /** What someone who has stepped out sees. */
  own: z
    .strictObject({ versionId: z.string().max(64), view: viewSchema })
    .nullable()
    .default(null),
  following: clientId.nullable().default(null),
});
export type Presence = Omit<z.output<typeof presenceSchema>, "own"> & {
  own: { versionId: string; view: View | LayeredView } | null;
};

/** A presence as the server passes it on, with who sent it. */
export interface StampedPresence extends Presence {
  person: Person;
  role: Role;
}

/** "progress" is that of an ingest. It comes often, so only a page that shows it asks again. */
export type Topic = "project" | "progress" | "threads" | "inbox";

/** A browser gets an ArrayBuffer where Node gets a Buffer. */
export type Bytes = Uint8Array | ArrayBuffer;

/** `message` answers a sync step 1. An answer with no error to any other means that the change is stored. */
export interface Reply {
  message?: Bytes;
  error?: string;
}

export interface ClientEvents {
  /** A y-protocols sync message. */
  sync(message: Uint8Array, reply: (reply: Reply) => void): void;
  /** A y-protocols awareness update of the sender's own state. */
  awareness(update: Uint8Array, reply?: (reply: Reply) => void): void;
  /** Asks everyone in the workspace to follow the sender. */
  call(reply?: (reply: Reply) => void): void;
}

export interface ServerEvents {
  /** `message` is the server's sync step 1. A document of another epoch must be dropped. */
  welcome(greeting: { epoch: number; message: Bytes }): void;
  sync(message: Bytes): void;
  awareness(update: Bytes): void;
  /** The same in base64. socket.io sends bytes in a second frame, which a large room pays for every member. */
  awarenessText(update: string): void;
  call(clientId: number): void;
  /** Something that the HTTP API serves has changed. */
  changed(topic: Topic): void;
}

/** The messages of the `connect_error`s that trying again does not mend. */
export const DENIED = "denied";
export const OUTDATED = "outdated";
