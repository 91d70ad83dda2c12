import { useEffect } from "react";
import type { Person } from "../../core/api/responses";
import type { renderMarkdown } from "../../core/review/markdown";
import { Store } from "../client/store";
import { useStore } from "../client/use-store";
import styles from "./review.module.css";

/** By then the first picture is usually there, and the connection has not yet had time to drop. */
const LOAD_AFTER_MS = 5000;

/** The parser is large and no picture needs it, so it comes apart. */
const parser = new Store<{ renderMarkdown: typeof renderMarkdown } | null>(null);

/** Where it cannot be fetched, as when the server is away, comments stay plain text. */
const load = () =>
  void import("../../core/review/markdown").then(
    (module) => parser.set(module),
    () => undefined,
  );

if (typeof window !== "undefined") setTimeout(load, LOAD_AFTER_MS);

export function Markdown({ text, people }: { text: string; people: Person[] }) {
  useEffect(load, []);
  const html = useStore(parser)?.renderMarkdown(
    text,
    people.map(({ name }) => name),
  );
  if (html === undefined) return <div className={styles.markdown}>{text}</div>;
  return <div className={styles.markdown} dangerouslySetInnerHTML={{ __html: html }} />;
}
