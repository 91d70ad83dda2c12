import { damagedFile } from "../common/faults";
import { headOf, type Source } from "../io/source";
import { isSeriesFile } from "../series/series-file";

export const isLegacy = (text: string): boolean => /^\s*#\s*vtk\s+DataFile/i.test(text);
export const xmlTypeOf = (text: string): string | undefined =>
  /^\s*</.test(text) ? /<VTKFile\b[^>]*?\stype\s*=\s*["']([^"']*)/.exec(text)?.[1] : undefined;

export const DATA_TYPES = ["legacy", "UnstructuredGrid", "PolyData"];
/** These say what the series is. */
export const SERIES_TYPES = ["Collection", "series"];
export const LIST_TYPES = [...SERIES_TYPES, "PUnstructuredGrid", "PPolyData", "vtkMultiBlockDataSet"];

const known = new WeakMap<Source, string>();

/** "legacy", "series", or the type of an XML file. */
export function typeOf(source: Source): string {
  if (isSeriesFile(source)) return "series";
  let type = known.get(source);
  if (type !== undefined) return type;
  const { text } = headOf(source);
  type = isLegacy(text) ? "legacy" : xmlTypeOf(text);
  if (type === undefined) throw damagedFile(source);
  known.set(source, type);
  return type;
}
