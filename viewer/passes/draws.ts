import type { PatchShape } from "../../core/element/shapes";
import type { BoundFormula } from "../../core/formula/evaluate";
import type { PatchField } from "../../core/patches/patch-set";
import type { Vec3 } from "../../core/vector";
import { referenceKey } from "../../core/view/references";
import { formulaCode } from "../../shaders/generators/formula";
import type { PassName } from "../../shaders/generators/programs";
import type { Variant } from "../../shaders/generators/specialise";
import { encode, encodingOf, packField, type Encoding } from "../gpu/encoding";
import { formulaLayout, packFormula } from "../gpu/formula-packing";
import type { Gpu } from "../gpu/gpu";
import { hasExtras, packElements, packExtras, packPoints, withHidden } from "../gpu/packing";
import type { Bindings } from "../gpu/programs";
import type { Item, Part, Scene } from "../scene/scene";
import type { CloseUp } from "./close-ups";
import { originOf, type Shot } from "./frame";

/** An item with its buffers, ready for a material or a kernel. */
export interface Draw {
  item: Item;
  /** The item's place in the scene, from 1. */
  number: number;
  pass: PassName;
  /** Covers, boxes, markers or the pieces of a close-up. */
  records?: Float32Array;
  variant: Variant;
  /** All but the frame and the marks. `workCapacity` is the number of sub-elements that its `work` buffer can take. */
  bindings(workCapacity: number, inexactStart: number): Bindings;
}

const fieldVariant = (field: PatchField | null | undefined, encoding?: Encoding | null) =>
  field ? { degree: field.degree, pooled: field.pooled, isMagnitude: encoding?.component === null } : null;

const compilations = new WeakMap<BoundFormula, { key: string; code: string; pack(): Float32Array }>();

function compiled(formula: BoundFormula, { quantity, manifest }: Scene, origin: Vec3) {
  const key = JSON.stringify([quantity && encodingOf(quantity), origin]);
  if (quantity && compilations.get(formula)?.key !== key) {
    const { root, layout } = formulaLayout(formula, quantity, manifest.fields, origin);
    compilations.set(formula, { key, code: formulaCode(root, layout), pack: () => packFormula(formula, layout) });
  }
  return compilations.get(formula);
}

const HEIGHT_ENCODING: Encoding = { component: 0, shifts: [0], base: 0, scale: 1 };

/** The field that a pass searches for a value of, as the shaders' `level`. */
function searchedIn({ pass, level, heights }: Part, { isoQuantity }: Scene) {
  if (pass === "thinSection" && heights) return { field: heights, value: 0, encoding: HEIGHT_ENCODING };
  const isSearched = (pass === "isosurface" || pass === "thinIsosurface") && level && isoQuantity;
  return isSearched ? { ...level, encoding: encodingOf(isoQuantity) } : null;
}

/** Kept only for parts with a close-up, whose hidden patches change as the camera moves. */
const packedElements = new WeakMap<Uint32Array, Uint32Array>();

/** One draw for each item, and one more for each that has a close-up. */
export function drawsOf(gpu: Gpu, { scene, view }: Shot, closeUps: (CloseUp | null)[] = []): Draw[] {
  const { buffers } = gpu;
  const origin = originOf(scene);
  const colours = scene.quantity && encodingOf(scene.quantity);
  const { references } = scene.manifest;
  const hidden = new Set(view.hiddenReferences);
  const shared = {
    // One more, always hidden, is for the patches that a close-up draws.
    hiddenReferences: buffers.storage(references, view.hiddenReferences.join(), () =>
      Uint32Array.from([...references.map((reference) => Number(hidden.has(referenceKey(reference)))), 1]),
    ),
  };
  const upload = (shape: PatchShape, field: PatchField | null | undefined, encoding?: Encoding | null) =>
    field && encoding
      ? {
          buffer: buffers.storage(field.values, JSON.stringify(encoding), () => packField(shape, field, encoding)),
          size: [encoding.shifts.length, field.values.length / field.components],
        }
      : { buffer: undefined, size: [0, 0] };

  function elementsOf(part: Part, without: number[]) {
    return buffers.storage(part.ids, `elements ${without.join()}`, () => {
      if (without.length === 0) return packElements(part);
      const packed = packedElements.get(part.ids) ?? packElements(part);
      packedElements.set(part.ids, packed);
      return withHidden(packed, without, references.length);
    });
  }

  return scene.items.flatMap((item, n) => {
    const { part, field, clippedBy } = item;
    const { set } = part;
    const { shape, degree, affine, index } = set;
    const level = searchedIn(part, scene);
    const extras = hasExtras(set);
    const derived = item.formula && compiled(item.formula, scene, origin);
    const variant = {
      shape,
      degree,
      affine,
      indexed: index !== null,
      extras,
      shrunk: view.shrink > 0 && ["surface", "curve", "marker"].includes(part.pass),
      clipped: clippedBy !== 0,
      guides: view.tessellation.show && part.pass === "surface",
      field: fieldVariant(field, colours),
      formula: derived?.code ?? null,
      level: fieldVariant(level?.field, level?.encoding),
    };

    const drawOf = (pass: PassName, records: Float32Array | undefined, own: Variant, without: number[]): Draw => ({
      item,
      number: n + 1,
      pass,
      records,
      variant: own,
      bindings(workCapacity, inexactStart) {
        const [colouring, levelling] = [upload(shape, field, colours), upload(shape, level?.field, level?.encoding)];
        const uniforms = new Float32Array(12);
        const words = new Uint32Array(uniforms.buffer);
        words.set([n + 1, clippedBy, set.count, workCapacity, ...colouring.size, ...levelling.size]);
        if (level) uniforms[8] = encode(level.encoding, level.value);
        words.set([part.markerKind ?? 0, Number(view.isolines.mode !== "off"), inexactStart], 9);
        return {
          ...shared,
          draw: buffers.uniform(`${pass === "closeUp" ? pass : "draw"} ${n}`, uniforms),
          points: buffers.storage(set.points, `points ${origin.join()}`, () => packPoints(set, origin)),
          corners: index ? buffers.storage(index, "corners", () => new Uint32Array(index)) : undefined,
          elements: elementsOf(part, without),
          extras: extras ? buffers.storage(set, "extras", () => packExtras(set)) : undefined,
          field: derived ? buffers.storage(derived, "formula", derived.pack) : colouring.buffer,
          level: levelling.buffer,
          work: records
            ? buffers.storage(records, "records", () => records)
            : buffers.storage(set, `work ${workCapacity}`, () => 16 * Math.max(1, workCapacity)),
        };
      },
    });
    const { patches = [], records = null } = closeUps.at(n) ?? {};
    // A close-up reads no control points, so one shader serves every degree of geometry.
    const pieces = { ...variant, degree: 1, affine: true, shrunk: false, guides: false, level: null };
    return [
      ...(patches.length < set.count && part.records?.length !== 0
        ? [drawOf(part.pass, part.records, variant, patches)]
        : []),
      ...(records?.length ? [drawOf("closeUp", records, pieces, [])] : []),
    ];
  });
}
