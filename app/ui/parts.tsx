import { LoaderCircle, Search, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./ui.module.css";

export function Empty({ icon: Icon, title, children }: { icon: LucideIcon; title: string; children?: ReactNode }) {
  return (
    <div className={styles.empty}>
      <Icon />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Waiting({ children = "Loading…" }: { children?: ReactNode }) {
  return (
    <p className={styles.waiting} role="status">
      <LoaderCircle /> {children}
    </p>
  );
}

export function Badge({ tone, children }: { tone?: "accent" | "warning"; children: ReactNode }) {
  return (
    <span className={styles.badge} data-tone={tone}>
      {children}
    </span>
  );
}

export function SearchBox({ label, value, onChange }: { label: string; value: string; onChange(value: string): void }) {
  return (
    <span className={styles.search}>
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </span>
  );
}

/** A ruled list. In each `Row` the main part grows, and what follows it keeps to the right. */
export const Rows = ({ label, children }: { label: string; children: ReactNode }) => (
  <ul className={styles.rows} aria-label={label}>
    {children}
  </ul>
);

export function Row({
  before,
  main,
  detail,
  children,
}: {
  before?: ReactNode;
  main: ReactNode;
  detail?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <li>
      {before}
      <div className={styles.rowMain}>
        <div>{main}</div>
        {detail && <div className={styles.rowDetail}>{detail}</div>}
      </div>
      {children}
    </li>
  );
}
