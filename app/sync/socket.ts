import { io, type Socket } from "socket.io-client";
import {
  DENIED,
  OUTDATED,
  PROTOCOL_VERSION,
  SOCKET_PATH,
  type ClientEvents,
  type Handshake,
  type ServerEvents,
} from "../../core/sync/protocol";

export type ProjectSocket = Socket<ServerEvents, ClientEvents>;
export type Ending = typeof DENIED | typeof OUTDATED;

/** For a client outside a browser, which has no page to take the address and the cookie from. */
export interface Endpoint {
  url: string;
  headers: Record<string, string>;
}

const RETRY_MS = 500;

/** Opens a socket that keeps coming back until the server turns it away, or until `close`. */
export function openSocket(
  target: Omit<Handshake, "protocol">,
  onEnded: (ending: Ending) => void,
  endpoint?: Endpoint,
) {
  const socket: ProjectSocket = io(endpoint?.url, {
    path: SOCKET_PATH,
    transports: ["websocket"],
    forceNew: true,
    auth: { protocol: PROTOCOL_VERSION, takesText: true, ...target },
    extraHeaders: endpoint?.headers,
    reconnectionDelay: RETRY_MS / 2,
    reconnectionDelayMax: 3000,
  });
  let retry: ReturnType<typeof setTimeout> | undefined;
  socket.on("disconnect", (reason) => {
    // What was meant for the old connection must not be the first thing said on the next.
    socket.sendBuffer = [];
    // Thrown out, but perhaps only for an old cookie: ask once more.
    if (reason === "io server disconnect") retry = setTimeout(() => socket.connect(), RETRY_MS);
  });
  socket.on("connect_error", ({ message }) => {
    if (message === DENIED || message === OUTDATED) onEnded(message);
  });
  const close = () => {
    clearTimeout(retry);
    socket.disconnect();
  };
  return { socket, close };
}
