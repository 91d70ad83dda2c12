import type { Person, ThreadInfo } from "../../core/api/responses";
import { elementText } from "../../core/review/anchor-text";
import { mentioned } from "../../core/review/mentions";
import { matchesQuery } from "../client/format";

export const FILTERS = { open: "Open", resolved: "Resolved", all: "All", mine: "With me", version: "This version" };

export interface ThreadFilter {
  kind: keyof typeof FILTERS;
  query: string;
}

export function filterThreads(threads: ThreadInfo[], { kind, query }: ThreadFilter, self: Person, versionId?: string) {
  const passes: Record<ThreadFilter["kind"], (thread: ThreadInfo) => boolean> = {
    open: ({ resolved }) => !resolved,
    resolved: ({ resolved }) => resolved,
    all: () => true,
    mine: ({ comments }) =>
      comments.some(({ author, body }) => author.id === self.id || mentioned(body ?? "", [self]).length > 0),
    version: ({ version }) => version.id === versionId,
  };
  const texts = ({ number, anchor, comments }: ThreadInfo) => [
    `#${number}`,
    elementText(anchor),
    anchor.field,
    ...comments.flatMap(({ author, body }) => [author.name, body]),
  ];
  return threads.filter((thread) => passes[kind](thread) && matchesQuery(query, texts(thread)));
}
