import { micromark } from "micromark";
import { mentionPattern } from "./mentions";

// An image would tell another site who reads the comment, and a heading would break the page's outline.
const WITHOUT = { disable: { null: ["labelStartImage", "headingAtx", "setextUnderline", "htmlFlow", "htmlText"] } };
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** HTML that is safe to insert: micromark escapes all markup and drops links to schemes such as javascript:. */
export function renderMarkdown(text: string, names: string[] = []): string {
  const mentions = mentionPattern(names.map((name) => name.replace(/[&<>"]/g, (sign) => ENTITIES[sign])));
  // Every "<" left in the output opens one of micromark's own tags.
  return micromark(text, { extensions: [WITHOUT] }).replace(/<[^>]*>|[^<]+/g, (part) =>
    part.startsWith("<")
      ? part.replace(/^<a /, '<a target="_blank" rel="noopener noreferrer" ')
      : part.replace(mentions, "<mark>$&</mark>"),
  );
}
