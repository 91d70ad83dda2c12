import { useEffect, useRef } from "react";
import type { WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import type { Viewer } from "../../viewer/types";
import { api } from "../client/api";
import { takeCardThumbnail } from "./thumbnail";
import type { Viewpoint } from "./viewpoint";

const FIRST_REST_MS = 1000;
const REST_MS = 8000;

/** Keeps the workspace's picture in the lists current: an editor's window takes it when the shared view has rested. */
export function useCardThumbnail(workspace: WorkspaceInfo, viewpoint: Viewpoint, viewer: Viewer | null) {
  const { id, role, thumbnail } = workspace;
  const hasThumbnail = useRef(thumbnail !== null);

  useEffect(() => {
    if (!viewer || !atLeast(role, "editor")) return;
    let timer: ReturnType<typeof setTimeout>;
    const take = async () => {
      const shown = viewpoint.shown.get();
      if (shown?.mode !== "shared" || document.hidden) return;
      if (viewer.status.busy || !viewer.status.manifest) return schedule();
      const thumbnail = await takeCardThumbnail(viewer);
      if (shown !== viewpoint.shown.get()) return;
      await api("PUT", `/workspaces/${id}/thumbnail`, { thumbnail });
      hasThumbnail.current = true;
    };
    const schedule = () => {
      clearTimeout(timer);
      // A picture that fails is no loss: the next change takes another.
      timer = setTimeout(() => take().catch(() => undefined), hasThumbnail.current ? REST_MS : FIRST_REST_MS);
    };
    schedule();
    const stop = viewpoint.shown.subscribe(schedule);
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [id, role, viewpoint, viewer]);
}
