// The values of a cell-centred field as scattered samples, and the nodes that each of them touches.
import { dimensionOf } from "../element/shapes";
import { GrowableArray } from "../growable-array";
import { fieldDegreeOn, nodesOf, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, Lists, Mesh } from "../mesh/model";
import type { Task } from "../work";
import { centroidsOf } from "./centroids";

export interface Samples {
  /** Cells come first, and the faces of patches from this one on. */
  firstFace: number;
  centres: Float64Array;
  values: Float64Array;
  references: Int32Array;
  nodesOfSample: Lists;
  samplesOfNode: Lists;
}

function transposed({ starts, items }: Lists, count: number): Lists {
  const result = { starts: new Uint32Array(count + 1), items: new Uint32Array(items.length) };
  for (const item of items) result.starts[item + 1]++;
  for (let n = 0; n < count; n++) result.starts[n + 1] += result.starts[n];
  const next = result.starts.slice();
  for (let list = 0; list + 1 < starts.length; list++)
    for (let at = starts[list]; at < starts[list + 1]; at++) result.items[next[items[at]]++] = list;
  return result;
}

/** Elements whose value is not finite are left out. */
export function* samplesOf(mesh: Mesh, field: Field): Task<Samples> {
  const { components } = field;
  const [centres, values] = [new GrowableArray(Float64Array), new GrowableArray(Float64Array)];
  const [starts, items, references] = [
    new GrowableArray(Uint32Array),
    new GrowableArray(Uint32Array),
    new GrowableArray(Int32Array),
  ];
  const lastUser = new Int32Array(mesh.nodes.length / 3).fill(-1);
  let count = 0;
  const total = mesh.blocks.reduce((sum, block) => sum + block.count, 0);
  function* addAll(dimension: number): Task<void> {
    for (const [index, block] of mesh.blocks.entries()) {
      const part = partOf(field, index);
      if (!part || dimensionOf(block.shape) !== dimension || fieldDegreeOn(mesh, field, index) !== 0) continue;
      const centroidOf = centroidsOf(mesh, block);
      for (let element = 0; element < block.count; element++) {
        if (element % 256 === 0) yield count / total;
        const own = part.values.subarray(element * components, (element + 1) * components);
        if (!own.every(Number.isFinite)) continue;
        for (const x of centroidOf(element)) centres.push(x);
        for (const x of own) values.push(x);
        references.push(block.references[element]);
        for (const node of nodesOf(block, element)) {
          if (lastUser[node] !== count) items.push(node);
          lastUser[node] = count;
        }
        starts.push(items.length);
        count++;
      }
    }
  }
  starts.push(0);
  yield* addAll(topDimension(mesh));
  const firstFace = count;
  yield* addAll(topDimension(mesh) - 1);
  const nodesOfSample = { starts: starts.finish(), items: items.finish() };
  return {
    ...{ firstFace, centres: centres.finish(), values: values.finish(), references: references.finish() },
    ...{ nodesOfSample, samplesOfNode: transposed(nodesOfSample, lastUser.length) },
  };
}
