import type { Topic } from "../../core/sync/protocol";
import type { ProjectSocket } from "../sync/socket";
import { refresh } from "./api";

const PATHS: Record<Topic, RegExp> = {
  project: /^\/(projects|workspaces)\//,
  progress: /^\/projects\/[^/]+$/,
  threads: /\/(threads|activity)\b/,
  inbox: /^\/inbox/,
};

/** Keeps what the page has fetched current, with what was missed while the connection was down. */
export function refreshOnNews(socket: ProjectSocket): void {
  socket.on("changed", (topic) => void refresh((path) => PATHS[topic].test(path)));
  socket.on("connect", () => void refresh());
}
