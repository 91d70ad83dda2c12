import { TriangleAlert } from "lucide-react";
import { inexactNotice, type InexactCounts } from "../../core/inexact";
import styles from "./Stage.module.css";

export function InexactNotice({ counts }: { counts: InexactCounts }) {
  const text = inexactNotice(counts);
  if (!text) return null;
  return (
    <p className={`${styles.notice} ${styles.inexact}`} role="status">
      <TriangleAlert size={16} aria-hidden />
      {text}
    </p>
  );
}
