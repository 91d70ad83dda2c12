import type { PatchShape } from "../../core/element/shapes";
import { turningDegree, type BoundFormula } from "../../core/formula/evaluate";
import type { PatchField } from "../../core/patches/patch-set";
import type { Vec3 } from "../../core/vector";
import type { Layer } from "../../core/view/layer-schema";
import { intervalOf, shrinkOf } from "../../core/view/layers";
import { formulaCode } from "../../shaders/generators/formula";
import type { Variant } from "../../shaders/generators/specialise";
import { passOf, type Pass, type PassName } from "../../shaders/passes/geometry";
import { DRAW } from "../../shaders/uniforms";
import { encode, encodingOf, packField, type Encoding } from "../gpu/encoding";
import { formulaLayout, packFormula } from "../gpu/formula-packing";
import type { Gpu } from "../gpu/gpu";
import { hasExtras, packElements, packExtras, packPoints, withHidden } from "../gpu/packing";
import type { Bindings } from "../gpu/programs";
import { settingsOf, type Item, type Part, type Scene, type SceneLayer } from "../scene/scene";
import { itemTest, referencesShown } from "../scene/shown";
import type { CloseUp } from "./close-ups";
import { originOf, type Shot } from "./frame";

/** An item with its buffers, ready for a material or a kernel. */
export interface Draw {
  item: Item;
  /** The item's place in the scene, from 1. */
  number: number;
  passName: PassName;
  pass: Pass;
  records?: Float32Array;
  variant: Variant;
  /** All but the frame and the marks. `workCapacity` is the number of sub-elements that its `work` buffer can take. */
  bindings(workCapacity: number, inexactStart: number): Bindings;
}

/** A texel has 16 bits for the number of its draw. */
const MAX_ITEMS = 0xffff;
/** Some roundings of a depth value, so that layers which coincide differ. */
const LAYER_BIAS = 1e-6;
const HEIGHT_ENCODING: Encoding = { component: 0, shifts: [0], base: 0, scale: 1 };

export const isSeeThrough = ({ opacity }: Layer): boolean => opacity < 1;

/** The first and the last number of the draws of each layer that has any. */
export function drawRanges({ items }: Scene): Map<SceneLayer, [number, number]> {
  const ranges = new Map<SceneLayer, [number, number]>();
  items.forEach(({ layer }, n) => ranges.set(layer, [ranges.get(layer)?.[0] ?? n + 1, n + 1]));
  return ranges;
}

const fieldVariant = (field: PatchField | null | undefined, encoding?: Encoding | null) =>
  field ? { degree: field.degree, pooled: field.pooled, isMagnitude: encoding?.component === null } : null;

const compilations = new WeakMap<BoundFormula, { key: string; code: string; pack(): Float32Array }>();

function compiled(formula: BoundFormula, { step, ...layer }: SceneLayer, origin: Vec3, buffer: "field" | "level") {
  const quantity = buffer === "field" ? layer.quantity : layer.subject;
  const key = JSON.stringify([quantity && encodingOf(quantity), origin]);
  if (quantity && compilations.get(formula)?.key !== key) {
    const { root, layout } = formulaLayout(formula, quantity, step.manifest.fields, origin);
    compilations.set(formula, {
      key,
      code: formulaCode(root, layout, buffer),
      pack: () => packFormula(formula, layout),
    });
  }
  return compilations.get(formula);
}

const formulaVariant = (formula: BoundFormula) => ({
  degree: turningDegree(formula),
  pooled: false,
  isMagnitude: false,
});

/** In CSS pixels. */
const lineWidthOf = ({ field, formula }: Item, settings: Layer): number =>
  settings.kind === "streamlines" ? settings.width : field || formula ? 3 : 1.5;

/** The field that a pass searches for a value of, or is trimmed by, as the shaders' `level`. */
function searchedIn({ part: { level, heights }, layer: { subject }, trim }: Item, { searches }: Pass) {
  if (searches === "height" && heights) return { field: heights, value: 0, encoding: HEIGHT_ENCODING };
  if (trim && subject) return { ...trim, value: 0, encoding: encodingOf(subject) };
  return searches === "level" && level && subject ? { ...level, encoding: encodingOf(subject) } : null;
}

/** Kept only for parts with a close-up, whose hidden patches change as the camera moves. */
const packedElements = new WeakMap<Uint32Array, Uint32Array>();

/** One draw for each item that shows, and one more for each that has a close-up. */
export function drawsOf(
  { buffers }: Gpu,
  { scene, view, pixelRatio }: Shot,
  closeUps: (CloseUp | null)[] = [],
): Draw[] {
  if (scene.items.length > MAX_ITEMS) throw new Error("These layers have too many parts to draw. Hide some.");
  const [origin, ranges, shown] = [originOf(scene), drawRanges(scene), referencesShown(scene, view)];
  const isShown = itemTest(shown);
  // One more, always hidden, is for the patches that a close-up draws.
  const hiddenIn = new Map([...shown].map(([layer, flags]) => [layer, [...flags.map((flag) => Number(!flag)), 1]]));
  const hiddenKeys = new Map([...hiddenIn].map(([layer, flags]) => [layer, flags.join("")]));
  const upload = (shape: PatchShape, field: PatchField | null | undefined, encoding?: Encoding | null) =>
    field && encoding
      ? {
          buffer: buffers.storage(field.values, JSON.stringify(encoding), () => packField(shape, field, encoding)),
          size: [encoding.shifts.length, field.values.length / field.components],
        }
      : { buffer: undefined, size: [0, 0] };

  function elementsOf(part: Part, without: number[], hiddenSlot: number) {
    return buffers.storage(part.ids, `elements ${without.join()}`, () => {
      if (without.length === 0) return packElements(part);
      const packed = packedElements.get(part.ids) ?? packElements(part);
      packedElements.set(part.ids, packed);
      return withHidden(packed, without, hiddenSlot);
    });
  }

  return scene.items.flatMap((item, n) => {
    const { part, field, layer, host, clippedBy } = item;
    const settings = settingsOf(view, layer);
    if (settings.opacity === 0 || !isShown(item)) return [];
    const { set } = part;
    const { shape, degree, affine, index } = set;
    const { references } = host.step.manifest;
    const pass = passOf(part.pass);
    const colours = layer.quantity && encodingOf(layer.quantity);
    const level = searchedIn(item, pass);
    const extras = hasExtras(set);
    const derived = item.formula && compiled(item.formula, layer, origin, "field");
    const levelFormula = (item.trim ?? part.level)?.formula;
    const derivedLevel = levelFormula && compiled(levelFormula, layer, origin, "level");
    const variant = {
      ...{ shape, degree, affine, indexed: index !== null, extras },
      shrunk: shrinkOf(settings) > 0 && Boolean(pass.shrinks),
      clipped: clippedBy !== 0,
      trimmed: item.trim !== undefined,
      guides: view.tessellation.show && Boolean(pass.showsSubTriangles),
      wireframe: settings.wireframe && !pass.hasWidth,
      peeled: isSeeThrough(settings),
      field: fieldVariant(field, colours),
      formula: derived?.code ?? null,
      level: levelFormula ? formulaVariant(levelFormula) : fieldVariant(level?.field, level?.encoding),
      levelFormula: derivedLevel?.code,
    };

    const drawOf = (passName: PassName, records: Float32Array | undefined, own: Variant, without: number[]): Draw => ({
      ...{ item, number: n + 1, passName, pass: passOf(passName, own.affine), records, variant: own },
      bindings(workCapacity, inexactStart) {
        const [colouring, levelling] = [upload(shape, field, colours), upload(shape, level?.field, level?.encoding)];
        const uniforms = DRAW.write({
          ...{ number: n + 1, clippedBy, elementCount: set.count, workCapacity, inexactStart },
          fieldSize: colouring.size,
          levelSize: levelling.size,
          isovalue: level ? encode(level.encoding, level.value) : 0,
          trim:
            level && layer.settings.kind === "threshold"
              ? intervalOf(layer.settings).map((end) => encode(level.encoding, end))
              : [],
          markerKind: part.markerKind ?? 0,
          wantsSlope: Number(settings.isolines.mode !== "off"),
          layerDraws: ranges.get(layer) ?? [],
          elementScale: 1 - shrinkOf(settings),
          wireWidth: settings.edges.width * pixelRatio,
          lineWidth: lineWidthOf(item, settings) * pixelRatio,
          normal: part.plane?.slice(0, 3) ?? [],
          depthBias: 1 - LAYER_BIAS * (scene.layers.length - scene.layers.indexOf(layer)),
        });
        return {
          draw: buffers.uniform(`${passName} ${n}`, uniforms),
          hiddenReferences: buffers.storage(references, hiddenKeys.get(host) ?? "", () =>
            Uint32Array.from(hiddenIn.get(host) ?? []),
          ),
          points: buffers.storage(set.points, `points ${origin.join()}`, () => packPoints(set, origin)),
          corners: index ? buffers.storage(index, "corners", () => new Uint32Array(index)) : undefined,
          elements: elementsOf(part, without, references.length),
          extras: extras ? buffers.storage(set, "extras", () => packExtras(set)) : undefined,
          field: derived ? buffers.storage(derived, "formula", derived.pack) : colouring.buffer,
          level: derivedLevel ? buffers.storage(derivedLevel, "formula", derivedLevel.pack) : levelling.buffer,
          // Layers and copies that share a part divide it each for itself, as they hide, shrink and face differently.
          work: records
            ? buffers.storage(records, "records", () => records)
            : buffers.storage(
                set,
                `work ${settings.id} ${item.copy?.number} ${workCapacity}`,
                () => 16 * Math.max(1, workCapacity),
              ),
        };
      },
    });
    const { patches = [], records = null } = closeUps.at(n) ?? {};
    // A close-up reads no control points, so one shader serves every degree of geometry.
    const pieces = {
      ...variant,
      degree: 1,
      affine: true,
      shrunk: false,
      guides: false,
      ...(!item.trim && { level: null, levelFormula: undefined }),
    };
    return [
      ...(patches.length < set.count && part.records?.length !== 0
        ? [drawOf(part.pass, part.records, variant, patches)]
        : []),
      ...(records?.length ? [drawOf("closeUp", records, pieces, [])] : []),
    ];
  });
}
