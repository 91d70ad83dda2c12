import type { Person } from "../../core/api/responses";
import styles from "./ui.module.css";

const initials = (name: string) =>
  name
    .split(/\s+/)
    .slice(0, 2)
    .map((word) => [...word][0])
    .join("")
    .toUpperCase();

/** Decoration: whatever holds it names the person. */
export function Avatar({ person, small }: { person: Pick<Person, "name" | "colour">; small?: boolean }) {
  return (
    <span
      className={styles.avatar}
      data-small={small}
      data-initials={initials(person.name)}
      style={{ background: person.colour }}
      aria-hidden
    />
  );
}
