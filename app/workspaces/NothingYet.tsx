import { Box } from "lucide-react";
import type { ProjectInfo, WorkspaceInfo } from "../../core/api/responses";
import { useApi } from "../client/api";
import { VersionStatus } from "../datasets/VersionStatus";
import { Empty } from "../ui/parts";

/** In place of the stage, until a version can be drawn. It is the project that follows an ingest's progress. */
export function NothingYet({ workspace }: { workspace: WorkspaceInfo }) {
  const { data: project } = useApi<ProjectInfo>(`/projects/${workspace.project.id}`);
  const { versions } = project?.datasets.find(({ id }) => id === workspace.dataset.id) ?? workspace.dataset;
  return (
    <Empty icon={Box} title="Nothing to draw yet">
      {versions.map((version) => (
        <VersionStatus key={version.id} version={version} canEdit={false} />
      ))}
    </Empty>
  );
}
