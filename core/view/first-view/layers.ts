import type { Manifest, ReferenceSummary } from "../../dataset/manifest";
import { dimensionOf } from "../../element/shapes";
import type { LayerInput } from "../layer-schema";
import { choiceOf, namesOf, referenceKey } from "../references";
import { elementCount, type Body } from "./body";

/** With more faces than this in a picture, their edges are only noise. */
const MAX_FACES_WITH_EDGES = 20_000;
/** The longest name that a layer's `references` may hold. */
const MAX_NAME_LENGTH = 256;

const surfaceLayer = (name: string, field: string | null, faces: number) =>
  ({ id: "surface", kind: "surface", name, field, edges: { show: faces <= MAX_FACES_WITH_EDGES } }) as const;

export function wholeLayer({ chunks, previews = [], slabNormal }: Manifest, field: string | null): LayerInput {
  // At first a large surface has only its preview.
  const faces = [...chunks, ...previews].filter(({ role, shape }) => role === "surface" && dimensionOf(shape) === 2);
  const count = faces.reduce((sum, chunk) => sum + chunk.count, 0);
  // The back of a slab lies exactly behind its front.
  return surfaceLayer("", field, slabNormal ? count / 2 : count);
}

/** A group that has exactly these members. Unlike their keys, it still holds when a later version adds a patch. */
function groupOf(members: ReferenceSummary[], all: ReferenceSummary[]): string | undefined {
  return members[0].groups?.find(
    (group) =>
      group.length <= MAX_NAME_LENGTH &&
      members.every(({ groups }) => groups?.includes(group)) &&
      all.filter((reference) => namesOf(reference).includes(group)).length === members.length,
  );
}

/** The body, and all the rest as a hidden, see-through layer. */
export function bodyLayers({ references: all }: Manifest, { references }: Body, field: string | null): LayerInput[] {
  const group = groupOf(references, all);
  const members = new Set<ReferenceSummary>(references);
  const isFar = all.map((reference) => !members.has(reference));
  return [
    {
      ...surfaceLayer("Body", field, elementCount(references)),
      references: group === undefined ? references.map(referenceKey) : [group],
    },
    {
      id: "far-field",
      kind: "surface",
      name: "Far field",
      visible: false,
      opacity: 0.2,
      colourBy: "solid",
      field,
      ...choiceOf(all, isFar),
    },
  ];
}
