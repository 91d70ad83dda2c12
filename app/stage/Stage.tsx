"use client";
import { MonitorX } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import type { View } from "../../core/view/schema";
import type { DatasetSource, Inspection, Viewer, ViewerStatus } from "../../viewer/types";
import { Empty, Waiting } from "../ui/parts";
import { ChunkProgress } from "./ChunkProgress";
import { CompilingNotice } from "./CompilingNotice";
import { Controls } from "./Controls";
import { InexactNotice } from "./InexactNotice";
import { ColourBar } from "./overlays/ColourBar";
import overlays from "./overlays/overlays.module.css";
import styles from "./Stage.module.css";
import { useViewer } from "./use-viewer";

export interface StageProps {
  source: DatasetSource;
  view: View;
  /** `settled` is false during a drag. */
  onChange(patch: Partial<View>, settled: boolean): void;
  self: { id: string; colour: string };
  onViewer(viewer: Viewer | null): void;
  pickActions(inspection: Inspection): ReactNode;
  /** The dataset shown beside this one. */
  compared?: DatasetSource | null;
  /** The canvas and its colour bar alone, for the second of two stages on one view. */
  bare?: boolean;
  /** Laid over the canvas, in the coordinates of `viewer.project`. */
  children?: ReactNode;
}

/** Below this, the settings would leave the model too little room, so they start folded. */
const ROOMY_WIDTH = 900;

/** The model and every control of the view. It holds no view of its own: one comes in, and changes go out. */
export function Stage({ source, compared = null, bare = false, onViewer, children, ...props }: StageProps) {
  const { view, onChange } = props;
  const [canvas, setCanvas] = useState<HTMLCanvasElement | null>(null);
  const [panels, setPanels] = useState<HTMLElement | null>(null);
  const [showsPanels, setShowsPanels] = useState(() => innerWidth >= ROOMY_WIDTH);
  const [status, setStatus] = useState<ViewerStatus | null>(null);
  const { viewer, problem } = useViewer(canvas);
  const announce = useEffectEvent(onViewer);
  const change = useEffectEvent(onChange);

  useEffect(() => viewer?.on("status", setStatus), [viewer]);
  useEffect(() => viewer?.on("camera", ({ camera, settled }) => change({ camera }, settled)), [viewer]);
  useEffect(() => viewer?.setView(view), [viewer, view]);
  useEffect(() => viewer?.compareWith(compared), [viewer, compared]);
  useEffect(() => void viewer?.open(source), [viewer, source]);
  useEffect(() => {
    announce(viewer);
    return () => announce(null);
  }, [viewer]);

  const { index, manifest, legend = null, error, loadedChunks = 0, wantedChunks = 0 } = status ?? {};
  return (
    <div className={styles.stage}>
      <aside
        ref={setPanels}
        className={styles.panels}
        aria-label="View settings"
        hidden={bare || !showsPanels || problem !== null}
      />
      <div className={styles.viewport}>
        <canvas
          ref={setCanvas}
          role="img"
          aria-label="Model"
          aria-busy={status?.busy ?? true}
          tabIndex={0}
          hidden={problem !== null}
        />
        {bare && legend && view.colourBy === "field" && (
          <div className={overlays.bottom}>
            <ColourBar view={view} legend={legend} />
          </div>
        )}
        {!bare && viewer && index && manifest && (
          <Controls
            {...{ ...props, viewer, index, manifest, legend }}
            panels={showsPanels ? panels : null}
            togglePanels={() => setShowsPanels(!showsPanels)}
          />
        )}
        {children}
        {loadedChunks < wantedChunks && !error && <ChunkProgress loaded={loadedChunks} wanted={wantedChunks} />}
        {status?.compiling && !error && <CompilingNotice />}
        {status && !status.compiling && !error && <InexactNotice counts={status.inexact} />}
        {error && (
          <p className={styles.notice} role="alert">
            {error}
          </p>
        )}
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
    </div>
  );
}
