import type { DatasetIndex, Manifest } from "../dataset/manifest";
import type { ViewInput } from "./schema";

export const firstStep = (index: DatasetIndex): number => index.steps.length - 1;

export const firstView = (index: DatasetIndex, manifest: Manifest): ViewInput => ({
  step: firstStep(index),
  layers: [{ id: "surface", kind: "surface", field: manifest.fields.at(0)?.name ?? null }],
});
