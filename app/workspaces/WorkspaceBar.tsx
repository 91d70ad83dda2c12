import { ChevronDown, Download, MessageSquare, Pencil, Plus, Redo2, Trash2, Undo2 } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import type { WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import type { Viewer } from "../../viewer/types";
import { api } from "../client/api";
import { useStorePart } from "../client/use-store";
import { askNewWorkspace, askRename } from "../datasets/actions";
import { People } from "../live/People";
import { SyncStatus } from "../live/SyncStatus";
import type { Live } from "../live/use-room";
import type { Review } from "../review/use-review";
import { ShareButton } from "../sharing/ShareButton";
import { TopBar } from "../shell/TopBar";
import { IconButton } from "../ui/IconButton";
import { Menu, MenuItem } from "../ui/Menu";
import { Badge } from "../ui/parts";
import { attempt } from "../ui/Toasts";
import { Compare } from "./Compare";
import { SavedViews } from "./SavedViews";
import { VersionSelect } from "./VersionSelect";
import styles from "./Workspace.module.css";

interface Props {
  workspace: WorkspaceInfo;
  live: Live;
  review: Review;
  viewer: Viewer | null;
}

function Trail({ workspace, live: { viewpoint }, review }: Props) {
  const router = useRouter();
  const { id, name, role, project, dataset } = workspace;
  const canEdit = atLeast(role, "editor");
  const home = `/projects/${project.id}`;
  return (
    <>
      <Link href={home} prefetch={false} className={styles.roomy}>
        {project.name}
      </Link>
      <h1>{name}</h1>
      <Menu label="Workspace actions" face={<ChevronDown />}>
        {dataset.versions.some((version) => version.id === review.versionId && version.fileCount > 0) && (
          <MenuItem icon={Download} download={`/api/versions/${review.versionId}/originals`}>
            Download the originals
          </MenuItem>
        )}
        {canEdit && (
          <>
            <MenuItem icon={Plus} onSelect={() => askNewWorkspace(dataset, router.push, viewpoint.shown.get()?.view)}>
              New workspace from this view
            </MenuItem>
            <MenuItem icon={Pencil} onSelect={() => askRename("workspace", workspace)}>
              Rename
            </MenuItem>
            <MenuItem
              icon={Trash2}
              danger
              onSelect={() => attempt(api("DELETE", `/workspaces/${id}`).then(() => router.push(home)))}
            >
              Delete
            </MenuItem>
          </>
        )}
      </Menu>
      <VersionSelect workspace={workspace} viewpoint={viewpoint} />
      {!canEdit && <Badge>{role}</Badge>}
    </>
  );
}

export function WorkspaceBar(props: Props) {
  const { workspace, live, review, viewer } = props;
  const { viewpoint } = live;
  const canUndo = useStorePart(viewpoint.shown, (shown) => shown?.canUndo);
  const canRedo = useStorePart(viewpoint.shown, (shown) => shown?.canRedo);
  const open = review.threads.filter(({ resolved }) => !resolved).length;
  return (
    <TopBar trail={<Trail {...props} />}>
      <SyncStatus room={live.room} />
      <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={viewpoint.undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!canRedo} onClick={viewpoint.redo} />
      <Compare projectId={workspace.project.id} viewpoint={viewpoint} viewer={viewer} />
      <SavedViews workspace={workspace} viewpoint={viewpoint} viewer={viewer} />
      <span className={styles.divider} />
      <People live={live} canEdit={atLeast(workspace.role, "editor")} />
      <span className={styles.divider} />
      <button aria-pressed={review.panelOpen} onClick={() => review.setPanelOpen(!review.panelOpen)}>
        <MessageSquare /> <span className={styles.label}>Comments</span>{" "}
        {open > 0 && <Badge tone="accent">{open}</Badge>}
      </button>
      <ShareButton project={workspace.project} role={workspace.role} workspaceId={workspace.id} />
    </TopBar>
  );
}
