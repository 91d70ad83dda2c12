"use client";
import { useEffect, useEffectEvent, useMemo, useState, type ReactNode } from "react";
import type { LayeredView } from "../../core/view/layers";
import { otherPane } from "../../core/view/panes";
import { stepTextIn } from "../../core/view/step-text";
import type { DatasetSource, Inspection, Viewer } from "../../viewer/types";
import type { ViewChange } from "../live/viewpoint";
import type { PaneState, VersionChoice } from "./context";
import { Controls } from "./Controls";
import { Pane } from "./Pane";
import styles from "./Stage.module.css";

export interface StageProps {
  source: DatasetSource;
  /** The version that is shown beside this one. */
  compared: DatasetSource | null;
  versionId: string;
  versions: VersionChoice[];
  sourceOf(versionId: string): DatasetSource;
  view: LayeredView;
  /** `settled` is false during a drag. */
  onChange(change: ViewChange, settled: boolean): void;
  self: { id: string; colour: string };
  onViewer(viewer: Viewer | null): void;
  pickActions(inspection: Inspection): ReactNode;
  /** Laid over the first pane, in the coordinates of `viewer.project`. */
  children?: ReactNode;
}

/** Around the panes: where the controls go. */
export type Slots = Record<"sidebar" | "header" | "plot" | "footer", HTMLElement>;

/** Below this, the settings would leave the model too little room, so they start folded. */
const ROOMY_WIDTH = 900;

/** All in which a pane differs from the other. */
function captionOf({ status }: PaneState, { comparison, step }: LayeredView, version: string | undefined): string {
  const hasStep = typeof comparison?.step === "number";
  const parts = [
    version,
    hasStep && status.index && stepTextIn(status.index, step),
    comparison?.quantity && status.legend?.title,
  ];
  return parts.filter(Boolean).join(" · ");
}

/** The model and every control of the view. It holds no view of its own: one comes in, and changes go out. */
export function Stage({ source, compared, versionId, versions, sourceOf, onViewer, children, ...props }: StageProps) {
  const { view, onChange } = props;
  const [sidebar, setSidebar] = useState<HTMLElement | null>(null);
  const [header, setHeader] = useState<HTMLElement | null>(null);
  const [plot, setPlot] = useState<HTMLElement | null>(null);
  const [footer, setFooter] = useState<HTMLElement | null>(null);
  const [showsSettings, setShowsSettings] = useState(() => innerWidth >= ROOMY_WIDTH);
  const [first, setFirst] = useState<PaneState | null>(null);
  const [second, setSecond] = useState<PaneState | null>(null);
  const isComparing = compared !== null || view.comparison !== null;
  const secondView = useMemo(() => (isComparing ? otherPane(view) : null), [isComparing, view]);
  const viewer = first?.viewer ?? null;
  const announce = useEffectEvent(onViewer);
  useEffect(() => {
    announce(viewer);
    return () => announce(null);
  }, [viewer]);

  const labelOf = (id: string | null) => (compared ? versions.find((version) => version.id === id)?.label : undefined);
  const panes =
    first && second && secondView
      ? [
          { ...first, caption: captionOf(first, view, labelOf(versionId)) },
          { ...second, caption: captionOf(second, secondView, labelOf(view.comparedVersion)) },
        ]
      : [first].filter((pane) => pane !== null);
  const { index, manifest } = first?.status ?? {};
  return (
    <div className={styles.stage}>
      <aside ref={setSidebar} className={styles.sidebar} aria-label="View settings" data-open={showsSettings} />
      <div className={styles.main}>
        <div ref={setHeader} className={styles.header} />
        <div className={styles.panes}>
          <Pane {...{ source, compared, sourceOf, view, onChange }} caption={panes.at(0)?.caption} onState={setFirst}>
            {first && index && manifest && sidebar && header && plot && footer && (
              <Controls
                {...{ ...props, ...first, index, manifest, panes, showsSettings }}
                versions={versions.filter(({ id }) => id !== versionId)}
                slots={{ sidebar, header, plot, footer }}
                toggleSettings={() => setShowsSettings(!showsSettings)}
              />
            )}
            {children}
          </Pane>
          {secondView && (
            <Pane
              label="Second pane"
              source={compared ?? source}
              compared={compared && source}
              view={secondView}
              caption={panes.at(1)?.caption}
              onState={setSecond}
              {...{ sourceOf, onChange }}
            />
          )}
        </div>
        <div ref={setFooter} className={styles.footer} />
        <div ref={setPlot} />
      </div>
    </div>
  );
}
