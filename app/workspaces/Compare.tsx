import { Columns2 } from "lucide-react";
import type { ProjectInfo } from "../../core/api/responses";
import type { LayeredView } from "../../core/view/layers";
import { leadingQuantity } from "../../core/view/panes";
import { stepTextIn } from "../../core/view/step-text";
import type { Viewer } from "../../viewer/types";
import { useApi } from "../client/api";
import { useStorePart } from "../client/use-store";
import type { Viewpoint } from "../live/viewpoint";
import { Choice } from "../stage/inputs";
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
  viewer: Viewer | null;
}

type Comparison = NonNullable<LayeredView["comparison"]>;

function Choices({ projectId, viewpoint, viewer }: Props) {
  const shownId = useStorePart(viewpoint.shown, (shown) => shown?.versionId);
  const view = useStorePart(viewpoint.shown, (shown) => shown?.view);
  const versions = useViewableVersions(projectId);
  if (!view) return null;
  const { index, manifest } = viewer?.status ?? {};
  const { comparedVersion } = view;
  const { step = null, quantity = null } = view.comparison ?? {};
  function set(change: Partial<Comparison>) {
    const comparison = { step, quantity, ...change };
    viewpoint.change({ comparison: comparison.step === null && !comparison.quantity ? null : comparison }, true);
  }
  const others = versions.filter(({ id }) => id !== shownId || id === comparedVersion);
  return (
    <>
      <Choice<string | null>
        label="Run"
        value={comparedVersion}
        options={[[null, "This run"], ...others.map(({ id, label }) => [id, label] as const)]}
        onChange={(id) => viewpoint.change({ comparedVersion: id }, true)}
      />
      {index && (index.steps.length > 1 || step !== null) && (
        <Choice<number | null>
          label="At step"
          value={step}
          options={[[null, "The same step"], ...index.steps.map((_, n) => [n, stepTextIn(index, n)] as const)]}
          onChange={(chosen) => set({ step: chosen })}
        />
      )}
      {manifest && leadingQuantity(view) && (
        <Choice<string | null>
          label="In field"
          value={quantity?.field ?? null}
          options={[[null, "The same field"], ...manifest.fields.map(({ name }) => [name, name] as const)]}
          onChange={(field) => set({ quantity: field === null ? null : { field, component: null } })}
        />
      )}
      <button
        type="button"
        disabled={!comparedVersion && !view.comparison}
        onClick={() => viewpoint.change({ comparedVersion: null, comparison: null }, true)}
      >
        Stop comparing
      </button>
    </>
  );
}

export function Compare(props: Props) {
  const active = useStorePart(props.viewpoint.shown, (shown) =>
    Boolean(shown?.view.comparedVersion ?? shown?.view.comparison),
  );
  return (
    <Popover label="Compare" trigger={<IconButton icon={Columns2} label="Compare" aria-pressed={active} />}>
      <h2>Compare with</h2>
      <Choices {...props} />
      <p className="muted">
        A second pane shows another run, step or field, with the same camera, layers and range. If two runs share a
        mesh, the list of fields gains their differences.
      </p>
    </Popover>
  );
}
