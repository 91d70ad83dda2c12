import type { Person } from "../../core/api/responses";
import { renderMarkdown } from "../../core/review/markdown";
import styles from "./review.module.css";

export default function RenderedMarkdown({ text, people }: { text: string; people: Person[] }) {
  const html = renderMarkdown(
    text,
    people.map(({ name }) => name),
  );
  return <div className={styles.markdown} dangerouslySetInnerHTML={{ __html: html }} />;
}
