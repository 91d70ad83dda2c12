import type { WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import { send } from "../client/api";
import { useStorePart } from "../client/use-store";
import type { Viewpoint } from "../live/viewpoint";
import { attempt } from "../ui/Toasts";

const viewableVersions = ({ dataset }: WorkspaceInfo) => dataset.versions.filter(({ viewable }) => viewable);

/** Shows a version to everyone. Choosing the newest makes the workspace go on to later ones. */
export function showVersion(workspace: WorkspaceInfo, versionId: string): Promise<void> {
  const pinnedVersionId = versionId === viewableVersions(workspace)[0].id ? null : versionId;
  return send("PATCH", `/workspaces/${workspace.id}`, { pinnedVersionId });
}

export function VersionSelect({ workspace, viewpoint }: { workspace: WorkspaceInfo; viewpoint: Viewpoint }) {
  const shownId = useStorePart(viewpoint.shown, (shown) => shown?.versionId);
  const versions = viewableVersions(workspace);
  if (versions.length < 2 || !shownId) return null;

  function choose(versionId: string) {
    const shown = viewpoint.shown.get();
    if (shown?.mode === "shared" && atLeast(workspace.role, "editor")) attempt(showVersion(workspace, versionId));
    else if (shown) viewpoint.stepOut({ versionId, view: shown.view });
  }

  return (
    <select aria-label="Version" value={shownId} onChange={(event) => choose(event.target.value)}>
      {versions.map(({ id, number }, index) => (
        <option key={id} value={id}>
          v{number}
          {index === 0 && " (newest)"}
        </option>
      ))}
    </select>
  );
}
