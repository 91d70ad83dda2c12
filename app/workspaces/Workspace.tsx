import { MessageSquarePlus } from "lucide-react";
import { useState } from "react";
import type { WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import type { Inspection, Viewer } from "../../viewer/types";
import { useSelf } from "../client/session";
import { Pointers } from "../live/Pointers";
import { ModeBanner } from "../live/ModeBanner";
import { useCardThumbnail } from "../live/use-card-thumbnail";
import { useFirstView } from "../live/use-first-view";
import type { Live } from "../live/use-room";
import { CommentsPanel } from "../review/CommentsPanel";
import { pinnedPoint } from "../review/pinned-point";
import { Pins } from "../review/Pins";
import { useReview } from "../review/use-review";
import { attempt, toast } from "../ui/Toasts";
import { LiveStage } from "./LiveStage";
import { NothingYet } from "./NothingYet";
import { StoredPicture } from "./StoredPicture";
import { showVersion } from "./VersionSelect";
import { useDeepLink } from "./use-deep-link";
import { useShortcuts } from "./use-shortcuts";
import styles from "./Workspace.module.css";
import { WorkspaceBar } from "./WorkspaceBar";

export function Workspace({ workspace, live }: { workspace: WorkspaceInfo; live: Live }) {
  const { room, viewpoint } = live;
  const self = useSelf();
  const [viewer, setViewer] = useState<Viewer | null>(null);
  // It covers the canvas exactly, so it also gives thumbnails their shape.
  const [overlay, setOverlay] = useState<HTMLElement | null>(null);
  const review = useReview(workspace, viewpoint);
  const canEdit = atLeast(workspace.role, "editor");
  const canComment = atLeast(workspace.role, "commenter");
  useFirstView(live, workspace.versionId);
  useCardThumbnail(workspace, viewpoint, viewer);
  useDeepLink(viewpoint, review);

  const comment = (inspection: Inspection) => viewer && overlay && review.begin(inspection, viewer, overlay);
  async function commentOnPick() {
    const pick = viewpoint.shown.get()?.view.picks[self.id];
    const inspection = pick && (await viewer?.inspect(pick));
    if (inspection) comment(inspection);
    else toast("Click an element first");
  }
  useShortcuts({
    undo: viewpoint.undo,
    redo: viewpoint.redo,
    comment: () => canComment && attempt(commentOnPick()),
  });

  async function shareOwn() {
    if (review.versionId && review.versionId !== workspace.versionId) await showVersion(workspace, review.versionId);
    viewpoint.shareOwn();
  }

  const unsent = review.unsent.flatMap((letter) =>
    letter.kind === "thread" && letter.workspaceId === workspace.id ? [letter.content] : [],
  );
  const pickActions = (inspection: Inspection) =>
    canComment && (
      <button className="primary" title="Comment (C)" onClick={() => comment(inspection)}>
        <MessageSquarePlus /> Comment
      </button>
    );

  return (
    <div className={styles.workspace}>
      <title>{`${workspace.name} · Curvis`}</title>
      <WorkspaceBar workspace={workspace} live={live} review={review} viewer={viewer} />
      <div className={styles.body}>
        <main className={styles.stage}>
          {workspace.versionId ? (
            <LiveStage
              projectId={workspace.project.id}
              viewpoint={viewpoint}
              viewer={viewer}
              onViewer={setViewer}
              pickActions={pickActions}
            >
              <div className={styles.overlay} ref={setOverlay}>
                {viewer && review.versionId && (
                  <>
                    <Pins
                      viewer={viewer}
                      versionId={review.versionId}
                      threads={review.pinned}
                      unsent={[...unsent, ...(review.draft ? [review.draft] : [])].map(pinnedPoint)}
                      openId={review.opened?.id ?? null}
                      onOpen={review.open}
                    />
                    <Pointers viewer={viewer} presence={room.presence} />
                  </>
                )}
                <ModeBanner viewpoint={viewpoint} onShare={canEdit ? () => attempt(shareOwn()) : undefined} />
              </div>
            </LiveStage>
          ) : (
            <NothingYet workspace={workspace} />
          )}
          {workspace.versionId && <StoredPicture address={workspace.thumbnail} viewer={viewer} />}
        </main>
        <CommentsPanel workspace={workspace} review={review} />
      </div>
    </div>
  );
}
