import { InputError } from "../../core/input-error";
import type { Numbering } from "../../core/mesh/model";
import { NumberingBuilder } from "../common/builders";
import { indexTags, type TagIndex } from "../common/tag-index";
import { GrowableArray } from "../../core/growable-array";
import { MshReader, sectionsNamed, type MshFile } from "./sections";

export interface Nodes {
  coordinates: Float64Array;
  numbers: Numbering;
  indexOf: TagIndex;
}

function readPoint(reader: MshReader, coordinates: GrowableArray<Float64Array>, parameters: number): void {
  for (let axis = 0; axis < 3; axis++) coordinates.push(reader.real());
  for (let n = 0; n < parameters; n++) reader.real();
}

function readVersion2(
  reader: MshReader,
  parametric: boolean,
  coordinates: GrowableArray<Float64Array>,
  tags: NumberingBuilder,
) {
  const count = reader.expectRoom(reader.scanner.withinLimit(reader.scanner.integer(), "nodes"), 4, "nodes");
  if (reader.file.binary) reader.scanner.skipLine();
  coordinates.reserve(3 * count);
  for (let node = 0; node < count; node++) {
    tags.push(reader.integer());
    readPoint(reader, coordinates, 0);
    if (parametric) {
      const [dimension] = [reader.integer(), reader.integer()];
      for (let n = 0; dimension < 3 && n < dimension; n++) reader.real();
    }
    reader.endRow();
  }
}

function readVersion4(reader: MshReader, coordinates: GrowableArray<Float64Array>, tags: NumberingBuilder): void {
  const tagsFirst = reader.file.version >= 4.1;
  const blocks = reader.expectRoom(reader.size(), 4, "blocks of nodes");
  coordinates.reserve(3 * reader.expectRoom(reader.scanner.withinLimit(reader.size(), "nodes"), 4, "nodes"));
  for (let skipped = tagsFirst ? 2 : 0; skipped > 0; skipped--) reader.size();
  for (let block = 0; block < blocks; block++) {
    const dimension = [reader.integer(), reader.integer()][tagsFirst ? 0 : 1];
    const parameters = reader.integer() === 0 || (!tagsFirst && dimension === 3) ? 0 : Math.min(dimension, 3);
    const count = reader.expectRoom(reader.size(), 4, "nodes");
    for (let node = 0; tagsFirst && node < count; node++) tags.push(reader.size());
    for (let node = 0; node < count; node++) {
      if (!tagsFirst) tags.push(reader.integer());
      readPoint(reader, coordinates, parameters);
      reader.endRow();
    }
  }
}

/** Partitions repeat the nodes that they share. */
function withoutRepeats({ coordinates, numbers, indexOf }: Nodes, file: MshFile): Nodes {
  if (!(numbers instanceof Float64Array) || numbers.every((tag, node) => indexOf(tag) === node)) {
    return { coordinates, numbers, indexOf };
  }
  const [kept, tags] = [new GrowableArray(Float64Array, coordinates.length), new NumberingBuilder()];
  numbers.forEach((tag, node) => {
    const first = indexOf(tag);
    for (let axis = 0; axis < 3; axis++) {
      if (first === node) kept.push(coordinates[3 * node + axis]);
      else if (coordinates[3 * node + axis] !== coordinates[3 * first + axis]) {
        throw new InputError(file.name, null, `node ${tag} is listed twice, at different places`);
      }
    }
    if (first === node) tags.push(tag);
  });
  return indexed(kept, tags);
}

function indexed(coordinates: GrowableArray<Float64Array>, tags: NumberingBuilder): Nodes {
  const numbers = tags.finish();
  return { coordinates: coordinates.finish(), numbers, indexOf: indexTags([{ numbers, count: tags.count }]) };
}

export function readNodes(files: MshFile[], warnings: Set<string>): Nodes {
  const [coordinates, tags] = [new GrowableArray(Float64Array), new NumberingBuilder()];
  for (const file of files) {
    for (const section of sectionsNamed(file, "nodes", "parametricnodes")) {
      const reader = MshReader.at(file, section);
      if (file.version < 4) readVersion2(reader, section.name !== "nodes", coordinates, tags);
      else readVersion4(reader, coordinates, tags);
      reader.endRows(section, warnings);
    }
  }
  return withoutRepeats(indexed(coordinates, tags), files[0]);
}
