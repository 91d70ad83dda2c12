import { highHash, lowHash, type FaceList } from "./face-list";

/** The least corner, or -1 for a face with too few left. Repeated corners are dropped in place. */
function leastCorner(corners: number[], size: number, kept: { size: number; fewest: number }): number {
  let [least, distinct, previous] = [Infinity, 0, corners[size - 1]];
  for (let n = 0; n < size; n++) {
    const node = corners[n];
    if (node !== previous) corners[distinct++] = previous = node;
    if (node < least) least = node;
  }
  kept.size = distinct;
  return distinct < kept.fewest ? -1 : least;
}

/** Files every face under its least corner, as its id and a 64-bit hash of its corners in any order. */
function fileFaces(
  lists: (FaceList | null)[],
  open: Uint32Array[],
  firstIds: number[],
  nodeCount: number,
  fewest: number,
) {
  const starts = new Uint32Array(nodeCount + 2);
  const corners: number[] = [];
  const kept = { size: 0, fewest };
  for (const [block, list] of lists.entries()) {
    for (let n = 0; list && n < open[block].length; n++) {
      const face = open[block][n];
      const least = leastCorner(corners, list.cornersOf(face, corners), kept);
      if (least >= 0) starts[least + 2]++;
    }
  }
  for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
  const entries = new Uint32Array(3 * starts[nodeCount + 1]);
  lists.forEach((list, block) => {
    for (let m = 0; list && m < open[block].length; m++) {
      const face = open[block][m];
      const least = leastCorner(corners, list.cornersOf(face, corners), kept);
      if (least < 0) continue;
      let [low, high] = [0, 0];
      for (let n = 0; n < kept.size; n++) {
        low = (low + lowHash(corners[n])) | 0;
        high = (high + highHash(corners[n])) | 0;
      }
      const at = 3 * starts[least + 1]++;
      entries[at] = firstIds[block] + face;
      entries[at + 1] = low;
      entries[at + 2] = high;
    }
  });
  return { starts, entries };
}

const TAKEN = 0xffffffff;

/** The faces of all blocks have ids, which count on from one block's list to the next. */
export function faceIds(lists: (FaceList | null)[]): { firstIds: number[]; blockOf(id: number): number } {
  const firstIds = [0];
  for (let n = 1; n < lists.length; n++) firstIds[n] = firstIds[n - 1] + (lists[n - 1]?.count ?? 0);
  const blockOf = (id: number) => {
    let [low, high] = [0, lists.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (firstIds[middle] > id) high = middle - 1;
      else low = middle;
    }
    return low;
  };
  return { firstIds, blockOf };
}

/**
 * Calls `settle` for each set of `open` faces that have the same corners, with their ids and how many there are. A face
 * with fewer corners than `fewest` has collapsed, and is passed over.
 */
export function groupFaces(
  lists: (FaceList | null)[],
  open: Uint32Array[],
  nodeCount: number,
  settle: (group: number[], size: number) => void,
  fewest = 3,
): void {
  const { starts, entries } = fileFaces(lists, open, faceIds(lists).firstIds, nodeCount, fewest);
  const group: number[] = [];
  let table = new Int32Array(256);
  let nextAlike = new Int32Array(128);
  for (let node = 0; node + 2 < starts.length; node++) {
    const first = starts[node];
    const count = starts[node + 1] - first;
    if (count === 0) continue;
    // A small hash table for each node keeps the time linear where thousands of faces meet, as on an axis.
    const mask = (1 << (33 - Math.clz32(count))) - 1;
    if (table.length <= mask) [table, nextAlike] = [new Int32Array(mask + 1), new Int32Array(mask + 1)];
    table.fill(-1, 0, mask + 1);
    for (let n = count - 1; n >= 0; n--) {
      const at = 3 * (first + n);
      let slot = entries[at + 1] & mask;
      for (; table[slot] >= 0; slot = (slot + 1) & mask) {
        const other = 3 * (first + table[slot]);
        if (entries[other + 1] === entries[at + 1] && entries[other + 2] === entries[at + 2]) break;
      }
      nextAlike[n] = table[slot];
      table[slot] = n;
    }
    for (let n = 0; n < count; n++) {
      let size = 0;
      for (let alike = n; alike >= 0 && entries[3 * (first + alike)] !== TAKEN; alike = nextAlike[alike]) {
        group[size++] = entries[3 * (first + alike)];
        entries[3 * (first + alike)] = TAKEN;
      }
      if (size > 0) settle(group, size);
    }
  }
}
