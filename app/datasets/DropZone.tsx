import { Upload } from "lucide-react";
import { useEffect, useState } from "react";
import { attempt } from "../ui/Toasts";
import { droppedFiles } from "./choose-files";
import styles from "./datasets.module.css";
import { upload } from "./transfers";

/** Makes a new dataset of whatever is dropped anywhere on the page. */
export function DropZone({ projectId }: { projectId: string }) {
  // Entering a child comes before leaving its parent, so the count is 0 only outside the window.
  const [depth, setDepth] = useState(0);

  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragenter" | "dragleave" | "dragover" | "drop", react?: (data: DataTransfer) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        react?.(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on("dragenter", () => setDepth((count) => count + 1));
    on("dragleave", () => setDepth((count) => Math.max(0, count - 1)));
    on("dragover");
    on("drop", (data) => {
      setDepth(0);
      attempt(droppedFiles(data).then((files) => upload(`/projects/${projectId}/datasets`, files)));
    });
    return () => listening.abort();
  }, [projectId]);

  return (
    <div className={styles.drop} hidden={depth === 0}>
      <Upload /> Drop to make a new dataset
    </div>
  );
}
