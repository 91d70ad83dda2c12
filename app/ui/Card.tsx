import { Box } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import styles from "./Card.module.css";

interface Props {
  title: string;
  /** Null while there is nothing to open. */
  href: string | null;
  thumbnail: string | null;
  /** Beside the title. */
  aside?: ReactNode;
  children: ReactNode;
}

export const Cards = ({ children }: { children: ReactNode }) => <div className={styles.cards}>{children}</div>;

export function Card({ title, href, thumbnail, aside, children }: Props) {
  return (
    <article className={styles.card} aria-label={title}>
      <div className={styles.picture}>{thumbnail ? <img src={thumbnail} alt="" loading="lazy" /> : <Box />}</div>
      <div className={styles.text}>
        <header>
          <h2 title={title}>{href ? <Link href={href}>{title}</Link> : title}</h2>
          {aside}
        </header>
        {children}
      </div>
    </article>
  );
}
