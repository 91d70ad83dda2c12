// How far the visible layers reach, in space and in value, from places that are spread over what they draw.
import { FACET_CORNER } from "../../core/cuts/facets";
import { positionAt } from "../../core/element/geometry";
import { SHAPES } from "../../core/element/shapes";
import { patchReader } from "../../core/patches/patch-set";
import { sheetsOf } from "../../core/patches/sheets";
import { quantityAt } from "../../core/element/quantity";
import { boxOf, dot, mix, pointAt, type Box, type Vec3 } from "../../core/vector";
import { onCopy } from "../../core/view/copies";
import { intervalOf, type LayeredView } from "../../core/view/layers";
import { showsField } from "../../core/view/legend";
import { titleOf } from "../../core/view/quantity";
import type { Work } from "../../core/work";
import { passOf } from "../../shaders/passes/geometry";
import { evaluatorOf } from "../scene/part-cache";
import { settingsOf, type Item, type Part, type Scene } from "../scene/scene";
import { itemTest, referencesShown } from "../scene/shown";

/** About how many places are looked at. */
const PLACES = 200_000;
const MOST_STEPS = 8;

/** A part as some pieces, each with places on it. Only those of an isosurface's boxes are merely near it. */
interface Pieces {
  count: number;
  isExact: boolean;
  placesOn(piece: number, steps: number): { patch: number; places: Vec3[] };
}

const upTo = (steps: number) => Array.from({ length: steps + 1 }, (_, n) => n / steps);

function piecesOf({ pass, set, records }: Part): Pieces {
  const { record, carriesArrows } = passOf(pass);
  if (carriesArrows) {
    const sheets = sheetsOf(set, records);
    function placesOn(piece: number, steps: number) {
      const { patch, locate } = sheets.at(piece);
      // The corners of a cover are seldom in its cell, and its centre nearly always is.
      const along = upTo(records ? 2 * Math.ceil(steps / 2) : steps);
      const grid = records && steps === 1 ? [0.5] : along;
      return { patch, places: grid.flatMap((u) => grid.map((v) => locate(u, v))).filter((at) => at !== null) };
    }
    return { count: sheets.count, isExact: true, placesOn };
  }
  if (!record || !records || set.shape === "point")
    return {
      count: set.count,
      isExact: true,
      placesOn: (patch, steps) => ({ patch, places: upTo(steps).map((u) => [u, 0, 0]) }),
    };
  const { words, offsets } = record.layout;
  if (record.layout !== FACET_CORNER) {
    const placesOn = (piece: number) => ({
      patch: records[piece * words + offsets.element],
      places: [pointAt(records.subarray(piece * words + offsets.at), 0)],
    });
    return { count: records.length / words, isExact: false, placesOn };
  }
  const [bits, { corners }] = [new Uint32Array(records.buffer, records.byteOffset, records.length), SHAPES.tetrahedron];
  const placesOn = (piece: number) => {
    const [edge, t] = [bits[piece * words + offsets.edge], records[piece * words + offsets.t]];
    return { patch: edge >> 4, places: [mix(corners[(edge >> 2) & 3], corners[edge & 3], t)] };
  };
  return { count: records.length / words, isExact: true, placesOn };
}

/** Whether a place is in the range of its threshold, if it has one. */
function trimTest({ part, trim, layer: { settings, subject } }: Item): (patch: number, at: Vec3) => boolean {
  const valuesAt = trim && evaluatorOf(part, trim);
  if (!valuesAt || !subject || settings.kind !== "threshold") return () => true;
  const [low, high] = intervalOf(settings);
  return (patch, at) => {
    const value = quantityAt(valuesAt(patch, at), 0, subject.field.componentNames.length, subject.component);
    return value >= low && value <= high;
  };
}

type Visitor = (patch: number, at: Vec3, point: Vec3) => void;

/** Visits places that are neither hidden nor clipped. `visitorOf` gives null for an item to pass over. */
function* visitPlaces(
  scene: Scene,
  view: LayeredView,
  visitorOf: (item: Item, isExact: boolean) => Visitor | null,
): Work<void> {
  const shown = referencesShown(scene, view);
  const isShown = itemTest(shown);
  const wanted = scene.items.flatMap((item) => {
    const isDecoration = item.part.markerKind !== undefined && item.part.set.shape !== "point";
    const pieces = !isDecoration && isShown(item) && settingsOf(view, item.layer).opacity > 0 && piecesOf(item.part);
    const visit = pieces && visitorOf(item, pieces.isExact);
    return visit ? [{ item, pieces, visit }] : [];
  });
  const share = PLACES / wanted.reduce((sum, { pieces }) => sum + pieces.count, 0);
  const [steps, stride] = [Math.max(1, Math.min(MOST_STEPS, Math.floor(Math.sqrt(share)) - 1)), Math.ceil(1 / share)];
  for (const { item, pieces, visit } of wanted) {
    const { set, references } = item.part;
    const geometryOf = patchReader(set);
    const planes = scene.planes.filter((_, n) => (item.clippedBy >> n) & 1);
    const isKept = trimTest(item);
    for (let piece = 0; piece < pieces.count; piece += stride) {
      const { patch, places } = pieces.placesOn(piece, steps);
      for (const at of shown.get(item.host)?.[references[patch]] ? places : []) {
        const point = positionAt(geometryOf(patch), at);
        if (planes.every((plane) => dot(plane, point) + plane[3] <= 0) && isKept(patch, at))
          visit(patch, at, onCopy(item.copy, point));
      }
      yield;
    }
  }
}

export function* visibleBox(scene: Scene, view: LayeredView): Work<Box | null> {
  const points: number[] = [];
  yield* visitPlaces(scene, view, () => (_, __, point) => void points.push(...point));
  return points.length > 0 ? boxOf(points) : null;
}

/** Of the quantity whose legend has this title. */
export function* rangeOnLayers(scene: Scene, view: LayeredView, title: string): Work<[number, number] | null> {
  let [min, max] = [Infinity, -Infinity];
  yield* visitPlaces(scene, view, (item, isExact) => {
    const { quantity } = item.layer;
    const isCounted = isExact && quantity && titleOf(quantity) === title && showsField(settingsOf(view, item.layer));
    const valuesAt = isCounted && evaluatorOf(item.part, item);
    if (!valuesAt) return null;
    return (patch, at) => {
      const values = valuesAt(patch, at);
      const value = quantityAt(values, 0, values.length, quantity.component);
      if (Number.isFinite(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
    };
  });
  return min <= max ? [min, max] : null;
}
