import { useMemo, type ReactNode } from "react";
import type { Inspection, Viewer } from "../../viewer/types";
import { useSelf } from "../client/session";
import { useStore } from "../client/use-store";
import { useSmoothView } from "../live/use-smooth-view";
import type { ShownView, Viewpoint } from "../live/viewpoint";
import { Waiting } from "../ui/parts";
import { useViewableVersions } from "./Compare";
import { LateStage } from "./LateStage";
import { usePreparedMesh } from "./use-prepared-mesh";
import { versionSource } from "./version-source";

interface Props {
  projectId: string;
  viewpoint: Viewpoint;
  viewer: Viewer | null;
  onViewer(viewer: Viewer | null): void;
  pickActions(inspection: Inspection): ReactNode;
  children: ReactNode;
}

function SmoothStage({ shown, viewpoint, projectId, viewer, ...rest }: Props & { shown: ShownView }) {
  const self = useSelf();
  const view = useSmoothView(shown.view, shown.byHand);
  const versions = useViewableVersions(projectId);
  // One that has been deleted since is passed over.
  const comparedId = versions.find(({ id }) => id === view.comparedVersion)?.id;
  const source = useMemo(() => versionSource(shown.versionId), [shown.versionId]);
  const compared = useMemo(() => (comparedId ? versionSource(comparedId) : null), [comparedId]);
  usePreparedMesh(viewer, source, view.step);
  return (
    <LateStage
      {...{ source, compared, view, self, versions, ...rest }}
      versionId={shown.versionId}
      sourceOf={versionSource}
      onChange={viewpoint.change}
    />
  );
}

/** The only component that renders with every move of the view. */
export function LiveStage(props: Props) {
  const shown = useStore(props.viewpoint.shown);
  return shown ? <SmoothStage shown={shown} {...props} /> : <Waiting>Connecting…</Waiting>;
}
