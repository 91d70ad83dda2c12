import { SEEDS_IN_QUESTION, type QuestionInput } from "../../core/analysis/questions";
import { seedsOnDisc, seedsOnLine } from "../../core/analysis/seeds";
import type { Streamline } from "../../core/analysis/streamlines";
import { messageOf } from "../../core/errors";
import { countingUp } from "../../core/mesh/spatial-order";
import { boxOf, type Vec3 } from "../../core/vector";
import type { Layer, LayerOf } from "../../core/view/layer-schema";
import { clipBits, type LayeredView } from "../../core/view/layers";
import type { Quantity } from "../../core/view/quantity";
import { referenceKey, shownReferences } from "../../core/view/references";
import { stepIn } from "../../core/view/step-text";
import { isCalledOff, scopeOf, type SceneAnswers } from "../data/answers";
import type { Datasets } from "../data/datasets";
import type { Steps } from "../data/steps";
import { TEXEL_KINDS } from "../gpu/texel";
import type { Item, Progress, Scene, SceneLayer } from "./scene";

/** Streamlines that take longer than this are not waited for. */
const KNOWN_ANSWER_MS = 150;

type Settings = LayerOf<"streamlines">;
type Traced = Pick<Item, "part" | "field">;

/** The patches of faces, or in a planar mesh of edges, that a layer has. */
function patchesOf(settings: Layer, { step: { manifest } }: SceneLayer, dimensions: number[]): string[] {
  const shown = shownReferences(manifest.references, settings);
  const found = dimensions.map((wanted) =>
    manifest.references.filter(({ dimension }, n) => shown[n] && dimension === wanted),
  );
  return (found.find(({ length }) => length > 0) ?? []).map(referenceKey);
}

async function seedsOf(settings: Settings, layer: SceneLayer, answers: SceneAnswers, step: number): Promise<Vec3[]> {
  const { seeds, from, to, count } = settings;
  if (seeds !== "patch")
    return seeds === "point" ? [from] : (seeds === "line" ? seedsOnLine : seedsOnDisc)(from, to, count);
  const on = patchesOf(settings, layer, [2, 1]);
  return on.length > 0 ? (await answers.to({ kind: "seeds", step, on, count })).points : [];
}

function confinementOf({ confinedTo }: Settings, layer: SceneLayer, { layers }: LayeredView) {
  const host = layers.find(({ id }) => id === confinedTo);
  if (host?.kind === "section") return { slice: host.equation };
  return host?.kind === "surface" ? { on: patchesOf(host, layer, [2]) } : {};
}

/** Kept while their answer is, so that their buffers stay on the GPU. */
const made = new WeakMap<Streamline[], Map<string, Traced>>();

/** `reference` is any that the layer shows, since the lines lie in none. */
function segmentsOf(lines: Streamline[], markerKind: number, reference: number): Traced {
  const ends: number[] = [];
  let first = 0;
  for (const { points } of lines) {
    for (let n = 1; n < points.length; n++) ends.push(first + n - 1, first + n);
    first += points.length;
  }
  const long = lines.map(({ points, values }) => ({ points: points.flat(), values, count: points.length }));
  const [points, count] = [Float64Array.from(long.flatMap((line) => line.points)), ends.length / 2];
  const components = Math.max(0, ...lines.map(({ values }) => values?.at(0)?.length ?? 0));
  const values = long.flatMap(({ values, count }) =>
    Array.from(
      { length: count * components },
      (_, n) => values?.at(Math.floor(n / components))?.[n % components] ?? NaN,
    ),
  );
  return {
    part: {
      ...{ pass: "streamline", markerKind, chunk: null, block: 0, box: boxOf(points), numbers: null },
      set: {
        shape: "edge",
        degree: 1,
        affine: true,
        count,
        points,
        index: Uint32Array.from(ends),
        owners: countingUp(count),
      },
      carry: (field) => field,
      ...{ ids: new Uint32Array(count), references: new Uint32Array(count).fill(reference) },
    },
    field: components > 0 ? { degree: 1, components, pooled: true, values: Float64Array.from(values) } : null,
  };
}

/** Lines follow and carry reconstructions anyway. */
const textOf = ({ field }: Quantity): string => field.smoothOf ?? field.name;

/** Gives a function for each batch of a layer's lines, which traces it. */
async function batchesOf(
  layer: SceneLayer,
  view: LayeredView,
  { dataset, compared }: Steps,
): Promise<(() => Promise<Item[]>)[]> {
  const { settings, subject, quantity, index } = layer;
  if (settings.kind !== "streamlines" || !settings.visible || !subject || !index.complete || layer.step.rest) return [];
  const [step, confinement] = [stepIn(index, view.step), confinementOf(settings, layer, view)];
  if (confinement.on?.length === 0) return [];
  const [along, carry] = [textOf(subject), quantity && settings.colourBy === "field" ? textOf(quantity) : undefined];
  const common: QuestionInput<"streamlines"> = {
    ...{ kind: "streamlines", step, along, carry, from: [], length: settings.length ?? undefined, ...confinement },
    ...scopeOf([along, carry ?? ""], view.derived, compared?.analyst),
  };
  const clippedBy = clipBits(view, settings);
  const reference = Math.max(0, shownReferences(layer.step.manifest.references, settings).indexOf(true));
  const markerKind = settings.tubes ? TEXEL_KINDS.face : TEXEL_KINDS.line;

  async function trace(from: Vec3[], backward: boolean): Promise<Item[]> {
    const { lines } = await dataset.answers.to<"streamlines">({ ...common, from, backward });
    const [known, key] = [made.get(lines) ?? new Map<string, Traced>(), `${markerKind} ${reference}`];
    const traced = known.get(key) ?? segmentsOf(lines, markerKind, reference);
    made.set(lines, known.set(key, traced));
    return traced.part.set.count > 0 ? [{ ...traced, layer, host: layer, clippedBy }] : [];
  }
  const seeds = await seedsOf(settings, layer, dataset.answers, step);
  const ways = settings.direction === "both" ? [false, true] : [settings.direction === "backward"];
  return Array.from({ length: Math.ceil(seeds.length / SEEDS_IN_QUESTION) }, (_, n) =>
    ways.map((backward) => () => trace(seeds.slice(n * SEEDS_IN_QUESTION, (n + 1) * SEEDS_IN_QUESTION), backward)),
  ).flat();
}

/** Adds the streamlines to a scene that has all else. They come in batches, and appear as they do. */
export async function withStreamlines(
  datasets: Datasets,
  base: Scene,
  onProgress: (progress: Progress) => boolean,
): Promise<Scene | null> {
  const { view } = base;
  const layers = base.layers.filter(({ settings }) => settings.kind === "streamlines");
  if (layers.length === 0) return base;
  const [items, notes] = [[...base.items], new Map<string, string>()];
  let [done, total, isWaiting, isWanted] = [0, 1, false, true];
  const scene = () => ({ ...base, items: [...items], notes, isWhole: false });
  const tell = () => (isWanted &&= !isWaiting || onProgress({ scene, done, total, isWaiting }));
  const timer = setTimeout(() => ((isWaiting = true), tell()), KNOWN_ANSWER_MS);
  try {
    for (const layer of layers) {
      try {
        const batches = await batchesOf(layer, view, datasets.of(layer.settings.dataset));
        total = done + batches.length;
        for (const batch of batches) {
          items.push(...(await batch()));
          if (++done < total && !tell()) return null;
        }
      } catch (error) {
        if (isCalledOff(error)) throw error;
        notes.set(layer.settings.id, messageOf(error));
      }
    }
  } finally {
    clearTimeout(timer);
  }
  onProgress({ scene, done: total, total });
  return { ...scene(), isWhole: true };
}
