import dynamic from "next/dynamic";
import { useMemo, type ReactNode } from "react";
import type { Inspection, Viewer } from "../../viewer/types";
import { useSelf } from "../client/session";
import { useStore } from "../client/use-store";
import { useSmoothView } from "../live/use-smooth-view";
import type { Sight, Viewpoint } from "../live/viewpoint";
import { Waiting } from "../ui/parts";
import { versionSource } from "./version-source";

// The renderer is most of the code, and only this page needs it.
const Stage = dynamic(() => import("../stage/Stage").then((module) => module.Stage), {
  ssr: false,
  loading: () => <Waiting />,
});

interface Props {
  viewpoint: Viewpoint;
  onViewer(viewer: Viewer | null): void;
  pickActions(inspection: Inspection): ReactNode;
  children: ReactNode;
}

function SmoothStage({ sight, viewpoint, ...rest }: Props & { sight: Sight }) {
  const source = useMemo(() => versionSource(sight.versionId), [sight.versionId]);
  const view = useSmoothView(sight.view, sight.byHand);
  return <Stage source={source} view={view} onChange={viewpoint.change} self={useSelf()} {...rest} />;
}

/** The only component that renders with every move of the view. */
export function LiveStage(props: Props) {
  const sight = useStore(props.viewpoint.sight);
  return sight ? <SmoothStage sight={sight} {...props} /> : <Waiting>Connecting…</Waiting>;
}
