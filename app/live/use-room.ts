import { useEffect, useState } from "react";
import type { Person, WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import { refreshOnNews } from "../client/live-refresh";
import { Store } from "../client/store";
import { useStore } from "../client/use-store";
import { RoomClient } from "../sync/room-client";
import { toast } from "../ui/Toasts";
import { Viewpoint } from "./viewpoint";

export interface Live {
  room: RoomClient;
  viewpoint: Viewpoint;
}

/** Joins the workspace for as long as the component lives. */
export function useRoom({ id: workspaceId, project, role, versionId }: WorkspaceInfo, self: Person): Live | null {
  const [holder] = useState(() => new Store<Live | null>(null));
  const live = useStore(holder);

  useEffect(() => {
    const room = new RoomClient({ projectId: project.id, workspaceId, onRefused: (reason) => toast(reason, true) });
    refreshOnNews(room.socket);
    holder.set({ room, viewpoint: new Viewpoint(room) });
    return () => room.destroy();
  }, [holder, project.id, workspaceId]);

  useEffect(
    () => live?.viewpoint.setContext({ self, canEdit: atLeast(role, "editor"), versionId }),
    [live, self, role, versionId],
  );
  return live;
}
