import type { Server as HttpServer } from "node:http";
import { Server } from "socket.io";
import { LIMITS } from "../../core/api/limits";
import { DENIED, handshakeSchema, OUTDATED, SOCKET_PATH, type Topic } from "../../core/sync/protocol";
import type { IdentitySources } from "../auth/identity";
import type { News } from "../cluster/bus";
import { FairQueue, QueueFull } from "../concurrency/fair-queue";
import type { Admission } from "../http/admission";
import { clientAddress, fromOwnPage } from "../http/origin";
import type { Infrastructure } from "../infrastructure";
import { Channel } from "./channel";
import { standingOf, type Connection, type Sockets } from "./connection";
import { MessageQueue } from "./message-queue";
import { limitTraffic, parser } from "./socket-limits";

/** Catches what nothing announces, such as a session that runs out. */
const RECHECK_MS = 10 * 60 * 1000;

export const projectAudience = (id: string) => `project:${id}`;
const userAudience = (id: string) => `user:${id}`;

type Needs = IdentitySources & Pick<Infrastructure, "log" | "settings" | "bus"> & { admission: Admission };

/** All sockets: lets them in, keeps their access current, and tells them what has changed. */
export class Hub {
  private readonly io: Sockets;
  private readonly channels = new Map<string, { channel: Channel; visits: Set<Promise<void>> }>();
  private readonly messages = new MessageQueue();
  /** One person's many windows are checked a few at a time, so that they do not fill the database's line. */
  private readonly refreshes = new FairQueue({ each: LIMITS.requestsAtOnce });
  private readonly timers = new WeakMap<Connection, NodeJS.Timeout>();
  private rechecks = 0;

  constructor(
    server: HttpServer,
    private readonly services: Needs,
  ) {
    this.io = new Server(server, {
      path: SOCKET_PATH,
      transports: ["websocket"],
      serveClient: false,
      parser,
      // Next's development server has a socket of its own.
      destroyUpgrade: false,
      // Room enough to tell the sender of a change somewhat too large why it was refused.
      maxHttpBufferSize: 2 * LIMITS.syncMessageBytes,
      pingInterval: 10_000,
      allowRequest: (request, answer) => answer(null, fromOwnPage(request, services.settings)),
    });
    this.io.use((socket, next) => {
      const { request } = socket;
      const address = clientAddress(request, services.settings);
      services.admission
        .check(address, request.headers, () => this.admit(socket))
        .then(
          (refusal) => next(refusal ? new Error(refusal) : undefined),
          (err) => this.fail(socket, err),
        );
    });
    this.io.on("connection", (socket) => this.connect(socket));
    services.bus.listen((news) => void this.hear(news));
  }

  get socketCount(): number {
    return this.io.sockets.sockets.size;
  }

  announce(projectId: string, topic: Topic): void {
    void this.spread({ type: "changed", audience: projectAudience(projectId), topic });
  }

  announceInbox(userIds: string[]): void {
    for (const id of userIds) void this.spread({ type: "changed", audience: userAudience(id), topic: "inbox" });
  }

  /** Call after anything that may alter someone's access. Those on this node who have lost it are gone when it resolves. */
  recheck(whose: { projectId: string } | { userId: string }): Promise<void> {
    const audience = "projectId" in whose ? projectAudience(whose.projectId) : userAudience(whose.userId);
    return this.spread({ type: "recheck", audience });
  }

  /** Clients take it for a lost connection, and keep trying to come back. */
  async close(): Promise<void> {
    const channels = [...this.channels.values()];
    this.io.engine.close();
    await Promise.all(channels.flatMap(({ visits }) => [...visits]));
  }

  private spread(news: News): Promise<void> {
    this.services.bus.tell(news);
    return this.hear(news);
  }

  private async hear(news: News): Promise<void> {
    if ("workspaceId" in news) this.channels.get(news.workspaceId)?.channel.hear(news);
    else if (news.type === "changed") this.io.to(news.audience).emit("changed", news.topic);
    else if (news.type === "recheck") await this.refreshAll((socket) => socket.rooms.has(news.audience));
    else if (news.type === "missed") {
      await this.refreshAll(() => true);
      for (const { channel } of this.channels.values()) {
        channel.hear({ type: "stored" });
        channel.hear({ type: "arrived" });
      }
      for (const topic of ["project", "threads", "inbox"] as const) this.io.emit("changed", topic);
    }
  }

  private async refreshAll(concerned: (socket: Connection) => boolean): Promise<void> {
    this.rechecks++;
    await Promise.all([...this.io.sockets.sockets.values()].filter(concerned).map((socket) => this.refresh(socket)));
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
    const others = this.io.sockets.adapter.rooms.get(userAudience(person.id))?.size ?? 0;
    // To the page it is a lost connection, so it comes back once another window has closed.
    if (others >= LIMITS.socketsPerPerson) return void socket.conn.close();
    void socket.join([projectAudience(handshake.projectId), userAudience(person.id)]);
    limitTraffic(socket);
    this.scheduleRefresh(socket);
    socket.on("disconnect", () => clearTimeout(this.timers.get(socket)));
    if (!handshake.workspace) return;

    const { id, clientId } = handshake.workspace;
    const open = this.channels.get(id) ?? {
      channel: new Channel(id, this.io, this.messages, this.services),
      visits: new Set(),
    };
    this.channels.set(id, open);
    const visit: Promise<void> = open.channel.join(socket, clientId).finally(() => {
      open.visits.delete(visit);
      if (open.visits.size === 0) this.channels.delete(id);
    });
    open.visits.add(visit);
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
      const { person, handshake } = socket.data;
      const standing = await this.refreshes.run(person.id, () => standingOf(this.services, socket, handshake));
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
    if (!(err instanceof QueueFull)) this.services.log.error({ err }, "a socket's access could not be checked");
    socket.conn.close();
  }
}
