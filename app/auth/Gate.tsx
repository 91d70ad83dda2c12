import type { ReactNode } from "react";
import { LIMITS } from "../../core/api/limits";
import { api } from "../client/api";
import { enter, nextPath, useSession } from "../client/session";
import { Field } from "../ui/Form";
import { attempt } from "../ui/Toasts";
import styles from "./Gate.module.css";

/** The frame of every page that lets someone in. */
export function Gate({ title, lead, children }: { title: string; lead?: ReactNode; children?: ReactNode }) {
  return (
    <main className={styles.gate}>
      <title>{`${title} · Curvis`}</title>
      <p className={styles.brand}>
        <img src="/icon.svg" alt="" width={34} height={34} /> Curvis
      </p>
      <div className={styles.box}>
        <header>
          <h1>{title}</h1>
          {lead && <p className="muted">{lead}</p>}
        </header>
        {children}
      </div>
      <p className="muted">High-order meshes, drawn exactly and reviewed together.</p>
    </main>
  );
}

export function SsoButton({ invitation }: { invitation?: string }) {
  const provider = useSession().data?.sso;
  const start = async () =>
    enter((await api<{ url: string }>("POST", "/auth/sso", { next: nextPath(), invitation })).url);
  return provider && <button onClick={() => attempt(start())}>Continue with {provider}</button>;
}

export const NameField = ({ value }: { value?: string }) => (
  <Field label="Your name" name="name" defaultValue={value} autoComplete="name" maxLength={LIMITS.nameLength} />
);

export const EmailField = () => <Field label="E-mail" name="email" type="email" autoComplete="email" />;

export function NewPasswordField({ label }: { label: string }) {
  const { min, max } = LIMITS.passwordLength;
  return (
    <Field
      label={label}
      name="password"
      type="password"
      autoComplete="new-password"
      placeholder={`At least ${min} characters`}
      minLength={min}
      maxLength={max}
    />
  );
}
