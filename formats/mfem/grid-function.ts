import { GrowableArray } from "../../core/growable-array";
import { MAX_COMPONENTS } from "../common/components";
import type { Scanner } from "../io/scanner";
import { quoted } from "../io/text";

export interface GridFunction {
  collection: string;
  components: number;
  /** The components of each degree of freedom lie together. */
  values: Float64Array;
}

/** What may follow the values. Any other word among them is a fault. */
export const FILE_END = /^mfem_/i;

/** `values` lists all of the first component, then all of the second. */
export function interleaved(values: Float64Array, components: number): Float64Array {
  if (components === 1) return values;
  const count = values.length / components;
  const result = new Float64Array(values.length);
  for (let c = 0; c < components; c++)
    for (let n = 0; n < count; n++) result[n * components + c] = values[c * count + n];
  return result;
}

export function readValues(scanner: Scanner, end: RegExp): Float64Array {
  const numbers = new GrowableArray(Float64Array);
  while (scanner.peek() >= 0 && (scanner.atNumber() || !end.test(scanner.peekWord()))) numbers.push(scanner.real());
  return numbers.finish();
}

/** Several functions may share one header, as the real and imaginary parts of a complex one do. */
export function readGridFunctions(scanner: Scanner, count: number, end: RegExp): GridFunction[] {
  scanner.peek();
  const title = scanner.line();
  if (!/^(MFEM\s+)?FiniteElementSpace/i.test(title))
    scanner.fail(`expected FiniteElementSpace, found ${quoted(title)}`);
  const entry = <Value>(key: string, read: () => Value): Value => {
    scanner.expect(key);
    scanner.expect(":");
    return read();
  };
  const collection = entry("FiniteElementCollection", () => scanner.word());
  const components = entry("VDim", () => scanner.integer());
  if (components < 1 || components > MAX_COMPONENTS) scanner.fail(`a field cannot have ${components} components`);
  const ordering = entry("Ordering", () => scanner.integer());
  if (ordering !== 0 && ordering !== 1) scanner.fail(`Ordering is ${ordering}, not 0 or 1`);
  if (/^MFEM/i.test(title) && scanner.find("End:")) scanner.skipLine();
  const all = readValues(scanner, end);
  if (all.length % (count * components) !== 0) {
    scanner.fail(`there are ${all.length} values for ${count * components} components; the file may be truncated`);
  }
  return Array.from({ length: count }, (_, n) => {
    const values = all.subarray((n * all.length) / count, ((n + 1) * all.length) / count);
    return { collection, components, values: ordering === 0 ? interleaved(values, components) : values };
  });
}

export const readGridFunction = (scanner: Scanner, end = FILE_END): GridFunction =>
  readGridFunctions(scanner, 1, end)[0];

/** The coordinates of `count` vertices, after their number of axes. Plain vertices are the nodes of the linear space. */
export function readCoordinates(scanner: Scanner, count: number): GridFunction & { rowPerLine: boolean } {
  const components = scanner.integer();
  if (components < 1 || components > 3) scanner.fail(`vertices have 1 to 3 coordinates, not ${components}`);
  const values = new Float64Array(count * components);
  let rowPerLine = true;
  for (let at = 0; at < values.length;) {
    for (let axis = 0; axis < components; axis++) values[at++] = scanner.real();
    rowPerLine &&= scanner.atLineEnd();
  }
  return { collection: "Linear", components, values, rowPerLine };
}
