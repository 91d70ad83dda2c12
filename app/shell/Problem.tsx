"use client";
import { CircleAlert } from "lucide-react";
import type { ApiError } from "../client/api";
import { Empty, Waiting } from "../ui/parts";
import styles from "./shell.module.css";

/** A whole page that says why there is nothing to show. */
export function Problem({ title, children }: { title: string; children?: string }) {
  return (
    <main className={styles.centred}>
      <title>{`${title} · Curvis`}</title>
      <Empty icon={CircleAlert} title={title}>
        <p>{children}</p>
        <a className="button" href="/">
          Go to your projects
        </a>
      </Empty>
    </main>
  );
}

/** A whole page in place of one whose data has not come. */
export function Unloaded({ error }: { error?: ApiError }) {
  if (error && !error.passing) return <Problem title="This cannot be opened">{error.message}</Problem>;
  return (
    <main className={styles.centred}>
      <title>Curvis</title>
      <Waiting>{error ? "Waiting for the server…" : undefined}</Waiting>
    </main>
  );
}
