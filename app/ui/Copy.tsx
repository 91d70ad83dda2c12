import { Copy } from "lucide-react";
import { IconButton } from "./IconButton";
import { toast } from "./Toasts";
import styles from "./ui.module.css";

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast("Copied");
  } catch {
    // There is no clipboard on plain HTTP.
    prompt("Copy this:", text);
  }
}

export const copyLink = (path: string) => copy(location.origin + path);

export function CopyField({ label, text }: { label: string; text: string }) {
  return (
    <span className={styles.copyField}>
      <input readOnly value={text} aria-label={label} onFocus={(event) => event.target.select()} />
      <IconButton icon={Copy} label="Copy" onClick={() => copy(text)} />
    </span>
  );
}
