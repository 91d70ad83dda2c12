import type { ReferenceSummary } from "../dataset/manifest";
import type { Layer } from "./layer-schema";

export const referenceKey = ({ dimension, reference }: { dimension: number; reference: number }): string =>
  `${dimension}:${reference}`;

/** What a layer's `references` may call one. */
export const namesOf = (reference: ReferenceSummary): string[] => [
  referenceKey(reference),
  ...(reference.name === null ? [] : [reference.name]),
  ...(reference.groups ?? []),
];

export type ReferenceChoice = Pick<Layer, "references" | "hiddenReferences">;

/** Whether a layer shows each of a manifest's references. */
export function shownReferences(all: ReferenceSummary[], { references, hiddenReferences }: ReferenceChoice): boolean[] {
  const [chosen, hidden] = [references && new Set(references), new Set(hiddenReferences)];
  return all.map(
    (reference) =>
      !hidden.has(referenceKey(reference)) && (!chosen || namesOf(reference).some((name) => chosen.has(name))),
  );
}

/** The shorter way to say which are shown. */
export function choiceOf(all: ReferenceSummary[], shown: boolean[]): ReferenceChoice {
  const [on, off] = [true, false].map((is) => all.filter((_, n) => shown[n] === is).map(referenceKey));
  return on.length < off.length
    ? { references: on, hiddenReferences: [] }
    : { references: null, hiddenReferences: off };
}
