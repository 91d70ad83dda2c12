import { useMemo, type ReactNode } from "react";
import type { Inspection, Viewer } from "../../viewer/types";
import { useSelf } from "../client/session";
import { useStore } from "../client/use-store";
import { useSmoothView } from "../live/use-smooth-view";
import type { Sight, Viewpoint } from "../live/viewpoint";
import { Waiting } from "../ui/parts";
import { useViewableVersions } from "./Compare";
import { LateStage } from "./LateStage";
import { versionSource } from "./version-source";
import styles from "./Workspace.module.css";

const nothing = () => null;

interface Props {
  projectId: string;
  viewpoint: Viewpoint;
  onViewer(viewer: Viewer | null): void;
  pickActions(inspection: Inspection): ReactNode;
  children: ReactNode;
}

function SmoothStage({ sight, viewpoint, projectId, children, ...rest }: Props & { sight: Sight }) {
  const self = useSelf();
  const view = useSmoothView(sight.view, sight.byHand);
  const versions = useViewableVersions(projectId, view.comparedVersion !== null);
  const labelOf = (versionId: string | null) => versions.find(({ id }) => id === versionId)?.label;
  // One that has been deleted since is passed over.
  const comparedId = labelOf(view.comparedVersion) ? view.comparedVersion : null;
  const source = useMemo(() => versionSource(sight.versionId), [sight.versionId]);
  const compared = useMemo(() => (comparedId ? versionSource(comparedId) : null), [comparedId]);
  const withoutPicks = useMemo(() => ({ ...view, picks: {} }), [view]);
  const common = { onChange: viewpoint.change, self };
  return (
    <div className={styles.sides}>
      <div>
        <LateStage source={source} compared={compared} view={view} {...common} {...rest}>
          {children}
          {compared && <p className={styles.caption}>{labelOf(sight.versionId)}</p>}
        </LateStage>
      </div>
      {compared && (
        <section aria-label="Compared version">
          <LateStage
            bare
            source={compared}
            compared={source}
            view={withoutPicks}
            onViewer={nothing}
            pickActions={nothing}
            {...common}
          >
            <p className={styles.caption}>{labelOf(comparedId)}</p>
          </LateStage>
        </section>
      )}
    </div>
  );
}

/** The only component that renders with every move of the view. */
export function LiveStage(props: Props) {
  const sight = useStore(props.viewpoint.sight);
  return sight ? <SmoothStage sight={sight} {...props} /> : <Waiting>Connecting…</Waiting>;
}
