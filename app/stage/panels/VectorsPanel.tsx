import type { FieldSummary } from "../../../core/dataset/manifest";
import { boxDiagonal } from "../../../core/vector";
import { viewSchema } from "../../../core/view/schema";
import { useStage } from "../context";
import { Choice, Hint, Line, Section, SliderLine } from "../inputs";
import { NumberInput } from "../typed-inputs";

const isVector = ({ componentNames: { length } }: FieldSummary) => length === 2 || length === 3;
const optionsOf = (fields: FieldSummary[]) => [
  [null, "None"] as const,
  ...fields.map(({ name }) => [name, name] as const),
];

export function VectorsPanel() {
  const { view, manifest, change } = useStage();
  const { warp, arrows } = view;
  // A lifted mesh is no longer planar, but it can still be lifted by another field.
  const isLifted = manifest.fields.some(
    ({ name, componentNames }) => name === warp?.field && componentNames.length === 1,
  );
  const canLift = manifest.planeNormal !== null || isLifted;
  const movers = manifest.fields.filter(
    (field) => !field.isDerived && (isVector(field) || (canLift && field.componentNames.length === 1)),
  );
  const vectors = manifest.fields.filter(isVector);
  if (movers.length + vectors.length === 0) return null;

  function warpBy(name: string | null) {
    const field = movers.find((mover) => mover.name === name);
    const largest = Math.max(...(field?.ranges.magnitude ?? [0]).map(Math.abs));
    // The largest displacement starts at about a tenth of the mesh.
    const factor = largest > 0 ? Number((boxDiagonal(manifest.box) / 10 / largest).toPrecision(1)) : 1;
    change({ warp: field ? { field: field.name, factor } : null });
  }
  return (
    <Section title="Warp and arrows" open={Boolean(warp ?? arrows)}>
      <Choice<string | null>
        label="Warp by"
        value={warp?.field ?? null}
        options={optionsOf(movers)}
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
      {vectors.length > 0 && (
        <Choice<string | null>
          label="Arrows of"
          value={arrows?.field ?? null}
          options={optionsOf(vectors)}
          onChange={(field) =>
            change({ arrows: field === null ? null : viewSchema.shape.arrows.parse({ ...arrows, field }) })
          }
        />
      )}
      {arrows && (
        <>
          <SliderLine
            label="Density"
            value={arrows.density}
            min={4}
            max={120}
            step={1}
            shown={String(arrows.density)}
            onChange={(density, settled) => change({ arrows: { ...arrows, density } }, settled)}
          />
          <SliderLine
            label="Length"
            value={arrows.size}
            min={0.1}
            max={6}
            step={0.1}
            shown={`${arrows.size}×`}
            onChange={(size, settled) => change({ arrows: { ...arrows, size } }, settled)}
          />
        </>
      )}
    </Section>
  );
}
