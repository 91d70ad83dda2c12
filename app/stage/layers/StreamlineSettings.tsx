import { isCellCentred } from "../../../core/dataset/added-fields";
import { MAX_SEEDS, type LayerOf } from "../../../core/view/layer-schema";
import { possibleHosts } from "../../../core/view/layers";
import { PointInput } from "../analysis/parts";
import { useLayer, useStage } from "../context";
import { Check, Choice, Hint, Line, SliderLine } from "../inputs";
import { NumberInput, NumberList, wholeBetween } from "../typed-inputs";
import { layerName } from "./layer-name";
import { isVector } from "./new-layers";
import { ownFields } from "./offered-fields";

type Settings = LayerOf<"streamlines">;

const SEEDS: [Settings["seeds"], string][] = [
  ["point", "A point"],
  ["line", "A line"],
  ["disc", "A disc"],
  ["patch", "Patches"],
];
const DIRECTIONS: [Settings["direction"], string][] = [
  ["both", "Both ways"],
  ["forward", "With the flow"],
  ["backward", "Against it"],
];
/** What `from` and `to` are. */
export const SEED_POINTS = {
  point: ["The seed"],
  line: ["One end", "The other end"],
  disc: ["The centre", "One radius along the normal"],
  patch: [],
};
export const SEED_KEYS = ["from", "to"] as const;

export function StreamlineSettings({ layer }: { layer: Settings }) {
  const { view } = useStage();
  const { manifest, set } = useLayer(layer);
  const { vector, seeds, count, direction, length, confinedTo, tubes, width } = layer;
  const [vectors, hosts] = [ownFields(manifest).filter(isVector), possibleHosts(view, layer)];
  return (
    <>
      <Choice
        label="Of"
        value={vector}
        options={vectors.map(({ name }) => [name, name])}
        onChange={(name) => set({ vector: name })}
      />
      {vectors.some((field) => field.name === vector && isCellCentred(field)) && (
        <Hint>It has one value in each cell, so the lines follow its continuous reconstruction.</Hint>
      )}
      <Choice label="Seeds on" value={seeds} options={SEEDS} onChange={(next) => set({ seeds: next })} />
      {SEED_POINTS[seeds].map((label, n) => (
        <div key={label}>
          <Hint>{label}</Hint>
          <PointInput label={label} point={layer[SEED_KEYS[n]]} onChange={(point) => set({ [SEED_KEYS[n]]: point })} />
        </div>
      ))}
      {seeds !== "point" && (
        <Line label="Count">
          <NumberInput
            label="Count of seeds"
            value={count}
            check={wholeBetween(1, MAX_SEEDS)}
            onChange={(next) => set({ count: next })}
          />
        </Line>
      )}
      <Choice label="Direction" value={direction} options={DIRECTIONS} onChange={(next) => set({ direction: next })} />
      <Line label="Length">
        <NumberList
          label="Length"
          placeholder="to the boundary"
          values={length === null ? [] : [length]}
          most={1}
          onChange={([next = 0]) => set({ length: next > 0 ? next : null })}
        />
      </Line>
      <Choice<string | null>
        label="Confined to"
        value={hosts.some(({ id }) => id === confinedTo) ? confinedTo : null}
        options={[[null, "Nothing"], ...hosts.map((host) => [host.id, layerName(host)] as const)]}
        onChange={(id) => set({ confinedTo: id })}
      />
      <SliderLine
        label="Width"
        {...{ value: width, min: 0.5, max: 16, step: 0.5, shown: `${width} px` }}
        onChange={(next, settled) => set({ width: next }, settled)}
      />
      <Check label="Tubes" value={tubes} onChange={(next) => set({ tubes: next })} />
    </>
  );
}
