import { toBase64 } from "lib0/buffer";
import { atLeast } from "../../core/api/roles";
import { SerialQueue } from "../../core/serial-queue";
import type { Reply } from "../../core/sync/protocol";
import type { WorkspaceNews } from "../cluster/bus";
import { QueueFull } from "../concurrency/fair-queue";
import type { Infrastructure } from "../infrastructure";
import { encodeAwareness, stampAwareness, type AwarenessEntry } from "./awareness";
import type { Connection, Sockets } from "./connection";
import { Rejection, repairDocument } from "./document";
import type { MessageQueue } from "./message-queue";
import { decoded, Room, type StoredRoom } from "./room";

const STORED = { document: true, epoch: true, revision: true } as const;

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
  private readonly tasks = new SerialQueue();
  private readonly seats = new Set<Seat>();
  private room?: Room;

  constructor(
    private readonly workspaceId: string,
    private readonly io: Sockets,
    private readonly messages: MessageQueue,
    private readonly infrastructure: Pick<Infrastructure, "db" | "log" | "bus">,
  ) {}

  /** Resolves once the socket has left, and everything that it sent has been dealt with. */
  join(socket: Connection, clientId: number): Promise<void> {
    const seat: Seat = { socket, clientId };
    this.handle(seat, undefined, undefined, () => this.welcome(seat));
    const seated = (message: unknown, reply: unknown, act: (room: Room) => Reply | Promise<Reply | undefined>) =>
      this.handle(seat, message, reply, async () => (this.room && this.seats.has(seat) ? act(this.room) : undefined));

    socket.on("sync", (message, reply) =>
      seated(message, reply, (room) =>
        room.receive(bytesOf(message), { personId: socket.data.person.id, role: socket.data.role, clientId }),
      ),
    );
    socket.on("awareness", (update, reply) =>
      seated(update, reply, () => {
        seat.awareness = decoded(() => stampAwareness(bytesOf(update), { ...socket.data, clientId }));
        this.tellOthers(seat.awareness);
        return {};
      }),
    );
    socket.on("call", (reply) =>
      seated(undefined, reply, () => {
        if (!atLeast(socket.data.role, "editor")) throw new Rejection("Only editors call everyone.");
        this.everyoneBut(clientId).emit("call", clientId);
        this.tellNodes({ type: "call", clientId });
        return {};
      }),
    );
    const leave = () => this.messages.run(socket.data.person.id, () => this.tasks.run(() => this.unseat(seat)));
    return new Promise((resolve) => socket.on("disconnect", () => resolve(leave())));
  }

  /** Takes in what has happened on another node. */
  hear(news: WorkspaceNews): void {
    const act = async () => {
      if (news.type === "stored") await this.room?.pull();
      else if (news.type === "call") this.everyoneBut(news.clientId).emit("call", news.clientId);
      else if (news.type === "awareness") this.showPresence(news.entry);
      else for (const entry of this.present()) this.tellNodes({ type: "awareness", entry });
    };
    this.tasks
      .run(act)
      .catch((err) => this.infrastructure.log.error({ err, workspace: this.workspaceId }, "a room failed"));
  }

  private handle({ socket }: Seat, message: unknown, reply: unknown, act: () => Promise<Reply | undefined>): void {
    const answer = (value?: Reply) => value && typeof reply === "function" && reply(value);
    const bytes = message instanceof Uint8Array ? message.length : 0;
    this.messages
      .offer(socket.data.person.id, bytes, () => this.tasks.run(act))
      .then(answer, (err) => {
        if (err instanceof Rejection) return answer({ error: err.message });
        // Unanswered, the client keeps its change and sends it again when it is back.
        if (!(err instanceof QueueFull))
          this.infrastructure.log.error({ err, workspace: this.workspaceId }, "a room failed");
        socket.conn.close();
      });
  }

  private async welcome(seat: Seat): Promise<undefined> {
    const { socket, clientId } = seat;
    this.room ??= await this.load();
    await this.room.pull();
    const twin = [...this.seats].find((other) => other.clientId === clientId);
    if (twin && twin.socket.data.person.id !== socket.data.person.id) return void socket.disconnect(true);
    // A window that has reconnected before we noticed that it was gone.
    if (twin) {
      this.unseat(twin);
      twin.socket.disconnect(true);
    }
    this.seats.add(seat);
    if (socket.connected) void socket.join([this.audience, this.audienceOf(socket.data.handshake.takesText)]);
    this.tellNodes({ type: "arrived" });
    socket.emit("welcome", this.room.greeting());
    socket.emit("awareness", encodeAwareness(this.present()));
  }

  private unseat(seat: Seat): void {
    if (!this.seats.delete(seat) || !seat.awareness) return;
    this.tellOthers({ ...seat.awareness, state: null });
  }

  private get audience(): string {
    return `workspace:${this.workspaceId}`;
  }

  private audienceOf(takesText = false): string {
    return `${this.audience}:${takesText ? "text" : "bytes"}`;
  }

  private present(): AwarenessEntry[] {
    return [...this.seats].flatMap(({ awareness }) => awareness ?? []);
  }

  /** A broadcast, which socket.io encodes once for all. */
  private everyoneBut(clientId?: number, audience = this.audience) {
    const senders = [...this.seats].filter((seat) => seat.clientId === clientId);
    return this.io.to(audience).except(senders.map(({ socket }) => socket.id));
  }

  private showPresence(entry: AwarenessEntry): void {
    const update = encodeAwareness([entry]);
    this.everyoneBut(entry.clientId, this.audienceOf(true)).emit("awarenessText", toBase64(update));
    this.everyoneBut(entry.clientId, this.audienceOf(false)).emit("awareness", update);
  }

  private tellOthers(entry: AwarenessEntry): void {
    this.showPresence(entry);
    this.tellNodes({ type: "awareness", entry });
  }

  private tellNodes(news: WorkspaceNews): void {
    this.infrastructure.bus.tell({ ...news, workspaceId: this.workspaceId });
  }

  /** The stored room. A spoilt one is repaired first, and begins a new epoch. */
  private async readSound(): Promise<StoredRoom> {
    const { db, log } = this.infrastructure;
    const id = this.workspaceId;
    const stored = await db.workspace.findUniqueOrThrow({ where: { id }, select: STORED });
    const repair = repairDocument(stored.document);
    if (!repair) return stored;
    log.warn({ workspace: id, dropped: repair.faults }, "a spoilt room is repaired");
    const data = { document: repair.document, epoch: stored.epoch + 1, revision: stored.revision + 1 };
    const { count } = await db.workspace.updateMany({ where: { id, revision: stored.revision }, data });
    if (count === 0) return this.readSound();
    this.tellNodes({ type: "stored" });
    return data;
  }

  private async load(): Promise<Room> {
    const { db, bus } = this.infrastructure;
    const id = this.workspaceId;
    return new Room(await this.readSound(), {
      store: async (data) => {
        const { count } = await db.workspace.updateMany({ where: { id, revision: data.revision - 1 }, data });
        if (count > 0) this.tellNodes({ type: "stored" });
        // Without a newer revision to catch up with, trying again would never end.
        else if (!bus.redis || (await db.workspace.count({ where: { id, revision: { gte: data.revision } } })) === 0) {
          throw new Error("the workspace is gone, or was changed behind the server's back");
        }
        return count > 0;
      },
      newerThan: async (revision) =>
        bus.redis && db.workspace.findFirst({ where: { id, revision: { gt: revision } }, select: STORED }),
      relay: (message, author) => this.everyoneBut(author?.clientId).emit("sync", message),
      restart: () => {
        for (const { socket } of this.seats) socket.conn.close();
        this.seats.clear();
      },
    });
  }
}
