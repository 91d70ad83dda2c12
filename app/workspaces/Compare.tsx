import { Columns2 } from "lucide-react";
import type { ProjectInfo } from "../../core/api/responses";
import { useApi } from "../client/api";
import { useStorePart } from "../client/use-store";
import type { Viewpoint } from "../live/viewpoint";
import { IconButton } from "../ui/IconButton";
import { Popover } from "../ui/Menu";

/** Every version in the project that can be drawn. */
export function useViewableVersions(projectId: string, wanted = true) {
  const { data } = useApi<ProjectInfo>(wanted ? `/projects/${projectId}` : null);
  return (data?.datasets ?? []).flatMap(({ name, versions }) =>
    versions.filter(({ viewable }) => viewable).map(({ id, number }) => ({ id, label: `${name}, v${number}` })),
  );
}

interface Props {
  projectId: string;
  viewpoint: Viewpoint;
}

function Choice({ projectId, viewpoint }: Props) {
  const shown = useStorePart(viewpoint.sight, (sight) => sight?.versionId);
  const compared = useStorePart(viewpoint.sight, (sight) => sight?.view.comparedVersion);
  const others = useViewableVersions(projectId).filter(({ id }) => id !== shown || id === compared);
  return (
    <select
      aria-label="Compare with"
      value={compared ?? ""}
      onChange={({ target }) => viewpoint.change({ comparedVersion: target.value || null }, true)}
    >
      <option value="">Nothing</option>
      {others.map(({ id, label }) => (
        <option key={id} value={id}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function Compare(props: Props) {
  const active = useStorePart(props.viewpoint.sight, (sight) => Boolean(sight?.view.comparedVersion));
  return (
    <Popover label="Compare" trigger={<IconButton icon={Columns2} label="Compare" aria-pressed={active} />}>
      <h2>Compare with</h2>
      <Choice {...props} />
      <p className="muted">
        Any version in this project can stand beside this one, with the same camera, planes and colours. If they share a
        mesh, the list of fields gains their differences.
      </p>
    </Popover>
  );
}
