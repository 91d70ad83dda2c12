import type { FieldSummary } from "../../../core/dataset/manifest";
import { boxDiagonal } from "../../../core/vector";
import { orbitedAbout, type UpAxis } from "../../../core/view/camera";
import { MAX_TESSELLATION_LEVEL } from "../../../core/view/schema";
import { capitalised } from "../../client/format";
import { toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Check, Choice, Group, Hint, Line, SliderLine } from "../inputs";
import { isVector } from "../layers/new-layers";
import { NumberInput } from "../typed-inputs";

const SHADINGS = (["phong", "flat", "toon", "unlit"] as const).map((name) => [name, capitalised(name)] as const);
const UP_AXES = (["x", "y", "z", "-x", "-y", "-z"] as const).map((axis) => [axis, axis.replace("-", "−")] as const);

function CameraGroup() {
  const { viewer, view, change } = useStage();
  function setHome() {
    change({ home: viewer.camera });
    toast("This is the home view now");
  }
  return (
    <Group title="Camera">
      <Choice<UpAxis | null>
        label="Up axis"
        value={view.upAxis}
        options={[...UP_AXES, [null, "None: turn freely"]]}
        onChange={(upAxis) =>
          change(upAxis ? { upAxis, camera: orbitedAbout(viewer.camera, upAxis, 0, 0) } : { upAxis })
        }
      />
      <button type="button" onClick={setHome}>
        Make this the home view
      </button>
    </Group>
  );
}

function DrawingGroup() {
  const { view, change } = useStage();
  const { tessellation } = view;
  return (
    <Group title="Drawing">
      <Choice label="Shading" value={view.shading} options={SHADINGS} onChange={(shading) => change({ shading })} />
      <SliderLine
        label="Tessellation"
        value={tessellation.level}
        min={0}
        max={MAX_TESSELLATION_LEVEL}
        step={1}
        shown={String(tessellation.level || "none")}
        onChange={(level, settled) => change({ tessellation: { ...tessellation, level } }, settled)}
      />
      <Check
        label="Sub-triangles"
        value={tessellation.show}
        onChange={(show) => change({ tessellation: { ...tessellation, show } })}
      />
    </Group>
  );
}

function WarpGroup() {
  const { view, manifest, change } = useStage();
  const { warp } = view;
  const isScalar = ({ componentNames }: FieldSummary) => componentNames.length === 1;
  // A lifted mesh is no longer planar, but it can still be lifted by another field.
  const canLift =
    manifest.planeNormal !== null || manifest.fields.some((field) => field.name === warp?.field && isScalar(field));
  const movers = manifest.fields.filter(
    (field) => !field.isDerived && (isVector(field) || (canLift && isScalar(field))),
  );
  if (movers.length === 0) return null;

  function warpBy(name: string | null) {
    const field = movers.find((mover) => mover.name === name);
    const largest = Math.max(...(field?.ranges.magnitude ?? [0]).map(Math.abs));
    // The largest displacement starts at about a tenth of the mesh.
    const factor = largest > 0 ? Number((boxDiagonal(manifest.box) / 10 / largest).toPrecision(1)) : 1;
    change({ warp: field ? { field: field.name, factor } : null });
  }
  return (
    <Group title="Warp">
      <Choice<string | null>
        label="Warp by"
        value={warp?.field ?? null}
        options={[[null, "None"], ...movers.map(({ name }) => [name, name] as const)]}
        onChange={warpBy}
      />
      {warp && (
        <>
          <Line label="Factor">
            <NumberInput
              label="Factor"
              value={warp.factor}
              onChange={(factor) => change({ warp: { ...warp, factor } })}
            />
          </Line>
          <Hint>Planes and picked points follow the warped mesh.</Hint>
        </>
      )}
    </Group>
  );
}

/** The settings that hold for all layers. */
export const ScenePanel = () => (
  <>
    <CameraGroup />
    <DrawingGroup />
    <WarpGroup />
  </>
);
