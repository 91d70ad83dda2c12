import type { Numbering } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";
import { decodeArrays, encodeArrays, narrow } from "./arrays";
import type { LocatorPage } from "./manifest";

const PAGE_SIZE = 1 << 16;

/** `chunks` holds, for each element or node, 1 more than the index of a chunk that has it, or 0. */
export function writeLocator(
  numbering: Numbering,
  chunks: Uint32Array,
  store: (bytes: Uint8Array) => string,
): LocatorPage[] {
  const pages: LocatorPage[] = [];
  if (!(numbering instanceof Float64Array)) {
    for (let at = 0; at < chunks.length; at += PAGE_SIZE) {
      const page = chunks.subarray(at, at + PAGE_SIZE);
      const first = numbering.first + at;
      pages.push({ first, last: first + page.length - 1, resource: store(encodeArrays({ chunks: narrow(page) })) });
    }
    return pages;
  }
  const order = countingUp(chunks.length);
  if (numbering.some((number, n) => number < numbering[n - 1])) order.sort((a, b) => numbering[a] - numbering[b]);
  for (let at = 0; at < order.length; at += PAGE_SIZE) {
    const page = order.subarray(at, at + PAGE_SIZE);
    const numbers = Float64Array.from(page, (n) => numbering[n]);
    const resource = store(encodeArrays({ numbers: narrow(numbers), chunks: narrow(page.map((n) => chunks[n])) }));
    pages.push({ first: numbers[0], last: numbers[numbers.length - 1], resource });
  }
  return pages;
}

/** The index of a chunk that holds the element or node with this number, or null. */
export async function chunkHolding(
  pages: LocatorPage[],
  number: number,
  load: (resource: string) => Promise<ArrayBuffer>,
): Promise<number | null> {
  const page = pages.find(({ first, last }) => first <= number && number <= last);
  if (!page) return null;
  const { numbers, chunks } = decodeArrays(await load(page.resource));
  const entry = chunks?.[numbers ? numbers.indexOf(number) : number - page.first];
  return entry ? entry - 1 : null;
}
