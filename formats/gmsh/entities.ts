import type { ReferenceName } from "../../core/mesh/model";
import { MshReader, sectionsNamed, unquoted, type MshFile } from "./sections";

export interface Entity {
  /** Its first physical group, or 0. */
  physical: number;
  inSeveralGroups: boolean;
  /** The tag that the user knows: a partition's entities stand for parts of the model's. */
  tag: number;
  /** It exists only because of partitioning: an interface, or a copy of a neighbour's cells. */
  artificial: boolean;
}

export const entityKey = (dimension: number, tag: number): number => 4 * tag + dimension;

function readList(reader: MshReader): number[] {
  return Array.from({ length: reader.expectRoom(reader.size(), 1, "tags") }, () => reader.integer());
}

function readEntities(reader: MshReader, partitioned: boolean, entities: Map<number, Entity>): void {
  const ghosts: number[] = [];
  if (partitioned) {
    reader.size();
    for (let n = reader.expectRoom(reader.size(), 2, "ghost entities"); n > 0; n--) {
      ghosts.push(reader.integer());
      reader.integer();
    }
  }
  const counts = [0, 1, 2, 3].map(() => reader.expectRoom(reader.size(), 5, "entities"));
  counts.forEach((count, dimension) => {
    for (let n = 0; n < count; n++) {
      const tag = reader.integer();
      const [parentDimension, parentTag] = partitioned ? [reader.integer(), reader.integer()] : [dimension, tag];
      if (partitioned) readList(reader);
      for (let bound = dimension > 0 || reader.file.version < 4.1 ? 6 : 3; bound > 0; bound--) reader.real();
      const physicals = readList(reader);
      if (dimension > 0) readList(reader);
      const inherited = partitioned ? entities.get(entityKey(parentDimension, parentTag))?.physical : 0;
      entities.set(entityKey(dimension, tag), {
        physical: Math.abs(physicals[0] ?? inherited ?? 0),
        inSeveralGroups: physicals.length > 1,
        tag: parentTag,
        artificial: parentDimension > dimension,
      });
    }
  });
  const ghost = { physical: 0, inSeveralGroups: false, tag: 0, artificial: true };
  const top = counts.findLastIndex((count) => count > 0);
  for (const tag of ghosts) entities.set(entityKey(top, tag), ghost);
}

/** The entities of a version 4 file, by `entityKey`. */
export function entitiesOf(file: MshFile): Map<number, Entity> {
  const entities = new Map<number, Entity>();
  if (file.version < 4) return entities;
  for (const section of sectionsNamed(file, "entities", "partitionedentities")) {
    readEntities(MshReader.at(file, section), section.name !== "entities", entities);
  }
  return entities;
}

/** Version 2.0 gives names no dimension; they then hold for all. */
export function physicalNamesOf(file: MshFile): ReferenceName[] {
  return sectionsNamed(file, "physicalnames").flatMap((section) => {
    const { scanner } = MshReader.at(file, section);
    const count = scanner.integer();
    scanner.expectRoom(count, 4, "physical names");
    return Array.from({ length: count }).flatMap(() => {
      const first = scanner.integer();
      const [dimensions, reference] = scanner.atNumber() ? [[first], scanner.integer()] : [[0, 1, 2, 3], first];
      const name = unquoted(scanner.line());
      return name ? dimensions.map((dimension) => ({ dimension, reference: Math.abs(reference), name })) : [];
    });
  });
}
