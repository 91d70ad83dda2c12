import type { Logger } from "pino";
import { atLeast } from "../../core/api/roles";
import type { Reply } from "../../core/sync/protocol";
import type { Database } from "../storage/database";
import { Turns } from "../turns";
import { encodeAwareness, stampAwareness, type AwarenessEntry } from "./awareness";
import type { Connection } from "./connection";
import { Rejection } from "./document";
import { decoded, Room } from "./room";

interface Seat {
  socket: Connection;
  clientId: number;
  awareness?: AwarenessEntry;
}

function bytesOf(message: unknown): Uint8Array {
  if (!(message instanceof Uint8Array)) throw new Rejection("The message is malformed.");
  // A copy: lib0 reads a length on trust, and a Buffer's memory is shared with unrelated data.
  return new Uint8Array(message);
}

/**
 * Joins the sockets of one workspace to its room. Everything takes turns, presence too: the end of a drag must not
 * overtake the stored change that replaces it.
 */
export class Channel {
  readonly turns = new Turns();
  private readonly seats = new Set<Seat>();
  private room?: Room;

  constructor(
    private readonly workspaceId: string,
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  /** `onLeft` is called once everything that the socket sent has been dealt with. */
  join(socket: Connection, clientId: number, onLeft: () => void): void {
    const seat: Seat = { socket, clientId };
    this.handle(seat, undefined, () => this.welcome(seat));
    const seated = (reply: unknown, act: (room: Room) => Reply | Promise<Reply>) =>
      this.handle(seat, reply, async () => (this.room && this.seats.has(seat) ? act(this.room) : undefined));

    socket.on("sync", (message, reply) =>
      seated(reply, (room) =>
        room.receive(bytesOf(message), { personId: socket.data.person.id, role: socket.data.role, clientId }),
      ),
    );
    socket.on("awareness", (update, reply) =>
      seated(reply, () => {
        seat.awareness = decoded(() => stampAwareness(bytesOf(update), { ...socket.data, clientId }));
        this.tellOthers(seat.awareness);
        return {};
      }),
    );
    socket.on("call", (reply) =>
      seated(reply, () => {
        if (!atLeast(socket.data.role, "editor")) throw new Rejection("Only editors call everyone.");
        for (const other of this.others(clientId)) other.emit("call", clientId);
        return {};
      }),
    );
    socket.on("disconnect", () => void this.turns.take(() => this.unseat(seat)).finally(onLeft));
  }

  private handle({ socket }: Seat, reply: unknown, act: () => Promise<Reply | undefined>): void {
    const answer = (value?: Reply) => value && typeof reply === "function" && reply(value);
    this.turns.take(act).then(answer, (err) => {
      if (err instanceof Rejection) return answer({ error: err.message });
      // The fault is ours. Unanswered, the client keeps its change and sends it again when it is back.
      this.log.error({ err, workspace: this.workspaceId }, "a room failed");
      socket.conn.close();
    });
  }

  private async welcome(seat: Seat): Promise<undefined> {
    const { socket, clientId } = seat;
    this.room ??= await this.load();
    const twin = [...this.seats].find((other) => other.clientId === clientId);
    if (twin && twin.socket.data.person.id !== socket.data.person.id) return void socket.disconnect(true);
    // A window that has reconnected before we noticed that it was gone.
    if (twin) {
      this.unseat(twin);
      twin.socket.disconnect(true);
    }
    const present = [...this.seats].flatMap(({ awareness }) => awareness ?? []);
    this.seats.add(seat);
    socket.emit("welcome", this.room.greeting());
    socket.emit("awareness", encodeAwareness(present));
  }

  private unseat(seat: Seat): void {
    if (!this.seats.delete(seat) || !seat.awareness) return;
    this.tellOthers({ ...seat.awareness, state: null });
  }

  private others(sender: number): Connection[] {
    return [...this.seats].filter(({ clientId }) => clientId !== sender).map(({ socket }) => socket);
  }

  private tellOthers(entry: AwarenessEntry): void {
    const update = encodeAwareness([entry]);
    for (const other of this.others(entry.clientId)) other.emit("awareness", update);
  }

  private async load(): Promise<Room> {
    const where = { id: this.workspaceId };
    const stored = await this.db.workspace.findUniqueOrThrow({ where, select: { document: true, epoch: true } });
    return new Room(stored, {
      store: (data) => this.db.workspace.update({ where, data, select: { id: true } }),
      relay: (message, { clientId }) => this.others(clientId).forEach((other) => other.emit("sync", message)),
      restart: () => {
        for (const { socket } of this.seats) socket.conn.close();
        this.seats.clear();
      },
    });
  }
}
