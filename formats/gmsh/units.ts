import { createHash } from "node:crypto";
import { BLOCK_BYTES } from "../io/cursor";
import { runsOf } from "../upload/names";
import { MshReader, sectionsNamed, type MshFile, type Section } from "./sections";

/** One file, or all the files of a mesh or view that was saved a partition at a time. */
export interface Unit {
  name: string;
  files: MshFile[];
}

const holds = (file: MshFile, ...names: string[]): boolean =>
  sectionsNamed(file, ...names).some((section) => holdsItems(file, section));

export const hasNodes = (file: MshFile): boolean => holds(file, "nodes", "parametricnodes");
export const hasMesh = (file: MshFile): boolean => hasNodes(file) && holds(file, "elements");

/** A view saved without its mesh may still have the sections, with a count of 0. */
function holdsItems(file: MshFile, section: Section): boolean {
  const reader = MshReader.at(file, section);
  return (file.version < 4 ? reader.scanner.integer() : reader.size()) !== 0;
}

function isPartition(file: MshFile, number: number, count: number): boolean {
  if (!hasMesh(file))
    return (
      file.data.length > 0 && file.data.every(({ partition }) => partition === file.data[0].partition && partition > 0)
    );
  const [partitions] = sectionsNamed(file, "partitionedentities");
  if (partitions) return MshReader.at(file, partitions).size() === count;
  if (file.version < 2 || file.version >= 4) return false;
  // The fourth tag of an element is its partition.
  const reader = MshReader.at(file, sectionsNamed(file, "elements")[0]);
  reader.scanner.integer();
  reader.scanner.skipLine();
  const tagCount = [reader.integer(), reader.integer(), reader.integer()][2];
  return tagCount >= 4 && Array.from({ length: file.binary ? 5 : 4 }, () => reader.integer()).at(-1) === number;
}

export function unitsOf(files: MshFile[]): Unit[] {
  return runsOf(files).flatMap((run) => {
    const members = run.map(({ file }) => file);
    const partitionsDiffer = hasMesh(members[0]) || new Set(members.map(({ data }) => data[0]?.partition)).size > 1;
    const isSplit =
      run.length > 1 && partitionsDiffer && members.every((file, n) => isPartition(file, n + 1, run.length));
    return isSplit
      ? [{ name: members[0].name, files: members }]
      : members.map((file) => ({ name: file.name, files: [file] }));
  });
}

export function meshDigest({ files }: Unit): string {
  const hash = createHash("sha256");
  for (const file of files) {
    for (const section of sectionsNamed(file, "nodes", "elements")) {
      const { scanner } = MshReader.at(file, section);
      while (scanner.position < section.end) {
        const length = Math.min(BLOCK_BYTES, section.end - scanner.position);
        const at = scanner.take(length);
        hash.update(scanner.buffer.subarray(at, at + length));
      }
    }
  }
  return hash.digest("hex");
}
