"use client";
import { messageOf } from "../../core/errors";
import { Store } from "../client/store";
import { useStore } from "../client/use-store";
import styles from "./ui.module.css";

interface Toast {
  text: string;
  failure: boolean;
}

const toasts = new Store<Toast[]>([]);

export function toast(text: string, failure = false): void {
  const entry = { text, failure };
  toasts.set([...toasts.get().filter((other) => other.text !== text), entry]);
  setTimeout(() => toasts.set(toasts.get().filter((other) => other !== entry)), failure ? 9000 : 3500);
}

/** For an action with no form of its own to show a failure in. */
export function attempt(action: Promise<unknown>): void {
  action.catch((error) => toast(messageOf(error), true));
}

export function Toasts() {
  return (
    <div className={styles.toasts} aria-live="polite">
      {useStore(toasts).map(({ text, failure }) => (
        <p key={text} data-failure={failure}>
          {text}
        </p>
      ))}
    </div>
  );
}
