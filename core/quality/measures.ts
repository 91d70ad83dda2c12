// The measures by which finite-volume meshes are judged. Each is also a field of that name, with one value in each cell.

export const MEASURE_NAMES = ["non-orthogonality", "skewness", "aspect ratio"] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

interface Measure {
  /** Above this, OpenFOAM's checkMesh reports a fault. */
  limit: number;
  unit?: string;
  /** The lower end of a histogram's bin. The last bin also takes all that is beyond it. */
  edgeOf(bin: number): number;
}

export const MEASURES: Record<MeasureName, Measure> = {
  "non-orthogonality": { limit: 70, unit: "°", edgeOf: (bin) => 5 * bin },
  skewness: { limit: 4, edgeOf: (bin) => 0.25 * bin },
  "aspect ratio": { limit: 1000, edgeOf: (bin) => 10 ** (bin / 5) },
};

/** Those that some names or expressions may mean. A field of the file's own keeps its name. */
export const measuresIn = (texts: (string | null | undefined)[], fields: { name: string }[]): MeasureName[] =>
  MEASURE_NAMES.filter(
    (name) => texts.some((text) => text?.includes(name)) && fields.every((field) => field.name !== name),
  );
