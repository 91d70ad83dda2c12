import Link from "next/link";
import type { ReactNode } from "react";
import { Inbox } from "./Inbox";
import styles from "./shell.module.css";
import { UserMenu } from "./UserMenu";

interface Props {
  /** The way from the project list to this page. */
  trail?: ReactNode;
  children?: ReactNode;
}

export function TopBar({ trail, children }: Props) {
  return (
    <header className={styles.bar}>
      <nav className={styles.trail} aria-label="Location">
        <Link href="/" prefetch={false} className={styles.home} aria-label="Curvis: all projects">
          <img src="/icon.svg" alt="" width={26} height={26} />
          {!trail && "Curvis"}
        </Link>
        {trail}
      </nav>
      {children && <div className={styles.tools}>{children}</div>}
      <Inbox />
      <UserMenu />
    </header>
  );
}

/** A page with a heading, its actions beside it, and a column of content. */
export function Page({ title, actions, children }: { title: string; actions?: ReactNode; children: ReactNode }) {
  return (
    <main className={styles.page}>
      <title>{`${title} · Curvis`}</title>
      <div className={styles.heading}>
        <h1>{title}</h1>
        {actions}
      </div>
      {children}
    </main>
  );
}

export function Panel({ title, children }: { title?: string; children: ReactNode }) {
  return (
    <section className={styles.panel} aria-label={title}>
      {title && <h2>{title}</h2>}
      {children}
    </section>
  );
}
