import type { Server as HttpServer } from "node:http";
import { Server } from "socket.io";
import { LIMITS } from "../../core/api/limits";
import {
  DENIED,
  handshakeSchema,
  OUTDATED,
  SOCKET_PATH,
  type ClientEvents,
  type ServerEvents,
  type Topic,
} from "../../core/sync/protocol";
import { fromOwnPage } from "../http/origin";
import type { Services } from "../services";
import { Channel } from "./channel";
import { standingOf, type Connection, type SocketData } from "./connection";

/** Catches what nothing announces, such as a session that runs out. */
const RECHECK_MS = 10 * 60 * 1000;

/** All sockets: lets them in, keeps their access current, and tells them what has changed. */
export class Hub {
  private readonly io: Server<ClientEvents, ServerEvents, Record<string, never>, SocketData>;
  private readonly channels = new Map<string, { channel: Channel; users: number }>();
  private readonly timers = new WeakMap<Connection, NodeJS.Timeout>();
  private rechecks = 0;

  constructor(
    server: HttpServer,
    private readonly services: Pick<Services, "db" | "auth" | "log" | "settings">,
  ) {
    this.io = new Server(server, {
      path: SOCKET_PATH,
      transports: ["websocket"],
      serveClient: false,
      // Next's development server has a socket of its own.
      destroyUpgrade: false,
      // Room enough to tell the sender of a change somewhat too large why it was refused.
      maxHttpBufferSize: 2 * LIMITS.syncMessageBytes,
      pingInterval: 10_000,
      allowRequest: (request, answer) => answer(null, fromOwnPage(request, services.settings)),
    });
    this.io.use((socket, next) => {
      this.admit(socket).then(
        (refusal) => next(refusal ? new Error(refusal) : undefined),
        (err) => this.fail(socket, err),
      );
    });
    this.io.on("connection", (socket) => this.connect(socket));
  }

  announce(projectId: string, topic: Topic): void {
    this.io.to(`project:${projectId}`).emit("changed", topic);
  }

  announceInbox(userIds: string[]): void {
    for (const id of userIds) this.io.to(`user:${id}`).emit("changed", "inbox");
  }

  /** Call after anything that may alter someone's access. Those who have lost it are gone when this resolves. */
  async recheck(whose: { projectId: string } | { userId: string }): Promise<void> {
    this.rechecks++;
    const room = "projectId" in whose ? `project:${whose.projectId}` : `user:${whose.userId}`;
    const sockets = [...this.io.sockets.sockets.values()].filter((socket) => socket.rooms.has(room));
    await Promise.all(sockets.map((socket) => this.refresh(socket)));
  }

  /** Clients take it for a lost connection, and keep trying to come back. */
  async close(): Promise<void> {
    const channels = [...this.channels.values()];
    this.io.engine.close();
    await Promise.all(channels.map(({ channel }) => channel.turns.idle()));
  }

  private async admit(socket: Connection): Promise<string | null> {
    const { data: handshake } = handshakeSchema.safeParse(socket.handshake.auth);
    if (!handshake) return OUTDATED;
    const rechecks = this.rechecks;
    const standing = await standingOf(this.services, socket, handshake);
    // A recheck does not see a socket that is still on its way in.
    if (rechecks !== this.rechecks) return this.admit(socket);
    if (!standing) return DENIED;
    socket.data = { ...standing, handshake };
    return null;
  }

  private connect(socket: Connection): void {
    const { handshake, person } = socket.data;
    void socket.join([`project:${handshake.projectId}`, `user:${person.id}`]);
    this.limitRate(socket);
    this.scheduleRefresh(socket);
    socket.on("disconnect", () => clearTimeout(this.timers.get(socket)));
    if (!handshake.workspace) return;

    const { id, clientId } = handshake.workspace;
    const open = this.channels.get(id) ?? { channel: new Channel(id, this.services.db, this.services.log), users: 0 };
    this.channels.set(id, open);
    open.users++;
    open.channel.join(socket, clientId, () => --open.users === 0 && this.channels.delete(id));
  }

  private limitRate(socket: Connection): void {
    let window = { start: 0, count: 0 };
    socket.use((_event, next) => {
      if (Date.now() - window.start > 10_000) window = { start: Date.now(), count: 0 };
      // Dropping one update would strand those after it; a new connection syncs afresh.
      if (++window.count > LIMITS.socketMessagesPer10s) socket.conn.close();
      else next();
    });
  }

  private scheduleRefresh(socket: Connection): void {
    clearTimeout(this.timers.get(socket));
    const wait = Math.min(socket.data.changesAt - Date.now(), RECHECK_MS);
    if (socket.connected)
      this.timers.set(
        socket,
        setTimeout(() => void this.refresh(socket), wait),
      );
  }

  private async refresh(socket: Connection): Promise<void> {
    try {
      const standing = await standingOf(this.services, socket, socket.data.handshake);
      if (!standing) return void socket.disconnect(true);
      const changed = standing.role !== socket.data.role;
      Object.assign(socket.data, standing);
      this.scheduleRefresh(socket);
      if (changed) socket.emit("changed", "project");
    } catch (error) {
      this.fail(socket, error);
    }
  }

  private fail(socket: Connection, err: unknown): void {
    this.services.log.error({ err }, "a socket's access could not be checked");
    socket.conn.close();
  }
}
