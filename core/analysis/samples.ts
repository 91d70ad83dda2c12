// The elements whose values a reconstruction fits, as scattered samples, and the ones that touch each node.
import { dimensionOf } from "../element/shapes";
import { isPatchBlock, nodesOf, polyCellsOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Block, Lists, Mesh } from "../mesh/model";
import type { Vec3 } from "../vector";
import { shared, type Task } from "../work";
import { centroidsOf } from "./centroids";

/** The samples of one block, which count up from `first`. */
export interface SampleRun {
  index: number;
  block: Block;
  first: number;
  centroidOf(element: number): Vec3;
}

export interface Samples {
  count: number;
  /** Cells come first, and the faces of patches from this one on. */
  firstFace: number;
  runs: SampleRun[];
  runOf(sample: number): SampleRun;
  ofNode: Lists;
}

/** Calls `visit` for each node of some elements, once for each element that has it. */
function visitNodes({ block, first }: SampleRun, from: number, to: number, lastUser: Int32Array, visit: Visitor): void {
  const { faces, cells } = isPatchBlock(block) ? { faces: null, cells: null } : polyCellsOf(block);
  function visitAll(nodes: Uint32Array, start: number, end: number, sample: number): void {
    for (let at = start; at < end; at++) {
      if (lastUser[nodes[at]] !== sample) visit(nodes[at], sample);
      lastUser[nodes[at]] = sample;
    }
  }
  for (let element = from; element < to; element++) {
    if (!faces || !cells) {
      const nodes = nodesOf(block, element);
      visitAll(nodes, 0, nodes.length, first + element);
      continue;
    }
    for (let use = cells.starts[element]; use < cells.starts[element + 1]; use++)
      visitAll(faces.items, faces.starts[cells.items[use]], faces.starts[cells.items[use] + 1], first + element);
  }
}
type Visitor = (node: number, sample: number) => void;

function* listing(mesh: Mesh): Task<Samples> {
  const [top, nodeCount] = [topDimension(mesh), mesh.nodes.length / 3];
  let count = 0;
  const runs = [top, top - 1].flatMap((dimension) =>
    [...mesh.blocks.entries()]
      .filter(([, { shape }]) => dimensionOf(shape) === dimension)
      .map(([index, block]) => ({
        index,
        block,
        first: (count += block.count) - block.count,
        centroidOf: centroidsOf(mesh, block),
      })),
  );
  function* pass(done: number, visit: Visitor): Task<void> {
    const lastUser = new Int32Array(nodeCount).fill(-1);
    for (const run of runs) {
      for (let from = 0; from < run.block.count; from += 8192) {
        visitNodes(run, from, Math.min(run.block.count, from + 8192), lastUser, visit);
        yield done + (run.first + from) / count / 2;
      }
    }
  }
  const starts = new Uint32Array(nodeCount + 2);
  yield* pass(0, (node) => void starts[node + 2]++);
  for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
  const items = new Uint32Array(starts[nodeCount + 1]);
  yield* pass(0.5, (node, sample) => void (items[starts[node + 1]++] = sample));
  function runOf(sample: number): SampleRun {
    let [low, high] = [0, runs.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (runs[middle].first > sample) high = middle - 1;
      else low = middle;
    }
    return runs[low];
  }
  const firstFace = runs.find(({ block }) => dimensionOf(block.shape) < top)?.first ?? count;
  return { count, firstFace, runs, runOf, ofNode: { starts, items } };
}

/** Steps on one mesh have the very same nodes and blocks. */
const known = new WeakMap<Block[], { nodes: Float64Array; run: () => Task<Samples> }>();

export function samplesOf(mesh: Mesh): Task<Samples> {
  const { blocks, nodes } = mesh;
  const before = known.get(blocks);
  const run = before?.nodes === nodes ? before.run : shared(listing({ ...mesh, fields: [] }));
  known.set(blocks, { nodes, run });
  return run();
}
