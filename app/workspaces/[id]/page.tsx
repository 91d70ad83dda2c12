"use client";
import { useParams } from "next/navigation";
import { useEffect, useRef } from "react";
import type { WorkspaceInfo } from "../../../core/api/responses";
import { DENIED, OUTDATED } from "../../../core/sync/protocol";
import { useApi } from "../../client/api";
import { useSelf } from "../../client/session";
import { useStorePart } from "../../client/use-store";
import { useRoom, type Live } from "../../live/use-room";
import { Problem, Unloaded } from "../../shell/Problem";
import { SignedIn } from "../../shell/SignedIn";
import { startFetching } from "../head-start";
import { Workspace } from "../Workspace";

const useWorkspace = (id: string) => useApi<WorkspaceInfo>(`/workspaces/${id}`);

function Connected({ workspace, live }: { workspace: WorkspaceInfo; live: Live }) {
  const connection = useStorePart(live.room.state, (state) => state.connection);
  if (connection === OUTDATED) return <Problem title="Curvis has been updated">Reload the page to go on.</Problem>;
  if (connection === DENIED) {
    return (
      <Problem title="Your access has ended">
        The workspace was deleted, you were signed out, or your link or membership has ended.
      </Problem>
    );
  }
  return <Workspace workspace={workspace} live={live} />;
}

function Found({ workspace }: { workspace: WorkspaceInfo }) {
  const live = useRoom(workspace, useSelf());
  return live ? <Connected workspace={workspace} live={live} /> : <Unloaded />;
}

function Lookup({ id }: { id: string }) {
  const { data, error } = useWorkspace(id);
  return data ? <Found workspace={data} /> : <Unloaded error={error} />;
}

/** Asks for the workspace beside the session, and for its first data beside the room. */
function HeadStart({ id }: { id: string }) {
  const versionId = useWorkspace(id).data?.versionId;
  const isFirst = useRef(true);
  useEffect(() => {
    if (versionId && isFirst.current) void startFetching(versionId);
    isFirst.current &&= versionId === undefined;
  }, [versionId]);
  return null;
}

export default function WorkspacePage() {
  const { id } = useParams<{ id: string }>();
  return (
    <>
      <HeadStart key={id} id={id} />
      <SignedIn>
        <Lookup key={id} id={id} />
      </SignedIn>
    </>
  );
}
