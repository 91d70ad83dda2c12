import { MonitorX } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import type { ViewerStatus } from "../../viewer/types";
import { Empty, Waiting } from "../ui/parts";
import { ChunkProgress } from "./ChunkProgress";
import type { PaneState } from "./context";
import { Notices } from "./Notices";
import { ReadOut } from "./overlays/ReadOut";
import type { StageProps } from "./Stage";
import styles from "./Stage.module.css";
import { useViewer } from "./use-viewer";

type Props = Pick<StageProps, "source" | "compared" | "sourceOf" | "view" | "onChange"> & {
  label?: string;
  caption?: string;
  onState(state: PaneState | null): void;
  children?: ReactNode;
};

/** One canvas with its viewer, and whatever has to be said of its picture. */
export function Pane({ source, compared, sourceOf, view, onChange, label, caption, onState, children }: Props) {
  const [canvas, setCanvas] = useState<HTMLCanvasElement | null>(null);
  const [status, setStatus] = useState<ViewerStatus | null>(null);
  const { viewer, problem } = useViewer(canvas, sourceOf);
  const change = useEffectEvent(onChange);

  useEffect(() => {
    const stop = viewer?.on("status", (latest) => {
      setStatus(latest);
      onState({ viewer, status: latest });
    });
    return () => {
      stop?.();
      onState(null);
    };
  }, [viewer, onState]);
  useEffect(() => viewer?.on("camera", ({ camera, settled }) => change({ camera }, settled)), [viewer]);
  useEffect(() => viewer?.setView(view), [viewer, view]);
  useEffect(() => viewer?.compareWith(compared), [viewer, compared]);
  useEffect(() => void viewer?.open(source), [viewer, source]);

  const { manifest, error, loadedChunks = 0, wantedChunks = 0 } = status ?? {};
  return (
    <section className={styles.pane} aria-label={label}>
      {caption && (
        <p className={styles.caption} title={caption}>
          {caption}
        </p>
      )}
      <div className={styles.viewport}>
        <canvas
          ref={setCanvas}
          role="img"
          aria-label="Model"
          aria-busy={status?.busy ?? true}
          data-smooth={status?.isSmooth}
          tabIndex={0}
          hidden={problem !== null}
        />
        {viewer && status && <ReadOut viewer={viewer} layers={status.layers} />}
        {children}
        {loadedChunks < wantedChunks && !error && <ChunkProgress loaded={loadedChunks} wanted={wantedChunks} />}
        {status && <Notices status={status} view={view} />}
        {!manifest && !error && (
          <div className={styles.centred}>
            {problem ? (
              <Empty icon={MonitorX} title={problem.title}>
                <p>{problem.advice}</p>
              </Empty>
            ) : (
              <Waiting>Loading the model…</Waiting>
            )}
          </div>
        )}
      </div>
    </section>
  );
}
