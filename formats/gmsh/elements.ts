import { LayoutError } from "../../core/element/layout";
import { InputError } from "../../core/input-error";
import type { PatchBlock } from "../../core/mesh/model";
import { PatchBuilder } from "../common/builders";
import type { TagIndex } from "../common/tag-index";
import { Faults } from "../io/faults";
import { ELEMENT_TYPES, layoutOf } from "./element-types";
import { entitiesOf, entityKey } from "./entities";
import { MshReader, sectionsNamed, type MshFile } from "./sections";

const SEVERAL_GROUPS = "Some elements are in several physical groups; each is shown once, in its first.";
const ARTIFICIAL = "The interfaces and ghost cells that partitioning added are left out.";

/** Without a builder, the elements of this type are passed over. */
interface Kind {
  nodes: number;
  builder: PatchBuilder | null;
}

class ElementReader {
  readonly warnings = new Set<string>();
  /** Whether some elements were passed over, so that data may name elements that the mesh lacks. */
  skippedSome = false;
  private readonly kinds = new Map<number, Kind>();
  private hasPhysicals = false;

  /** With `byLine`, each element of a version 4 text file is a line, and may list more nodes than its type has. */
  constructor(
    private readonly nodeIndex: TagIndex,
    private readonly byLine: boolean,
  ) {}

  private kindOf({ scanner }: MshReader, number: number): Kind {
    let kind = this.kinds.get(number);
    if (kind) return kind;
    const type = ELEMENT_TYPES.get(number) ?? scanner.fail(`elements of Gmsh type ${number} are not read`);
    try {
      kind = { nodes: type.nodes, builder: new PatchBuilder(layoutOf(type)) };
    } catch (error) {
      if (!(error instanceof LayoutError)) throw error;
      this.warnings.add(`Elements of Gmsh type ${number} are left out: ${error.message}.`);
      kind = { nodes: type.nodes, builder: null };
    }
    this.kinds.set(number, kind);
    return kind;
  }

  /** Until the whole file is read, an element with no physical group keeps the negative of its entity's tag. */
  private referenceOf(physical: number, entity: number): number {
    this.hasPhysicals ||= physical !== 0;
    return Math.abs(physical) || -Math.abs(entity);
  }

  private readNodes(reader: MshReader, { nodes, builder }: Kind, tag: number, wide: boolean): void {
    this.skippedSome ||= !builder;
    for (let n = 0; n < nodes; n++) {
      if (this.byLine && reader.scanner.atLineEnd()) reader.scanner.fail(`element ${tag} lacks nodes`);
      const node = wide ? reader.size() : reader.integer();
      if (!builder) continue;
      const index = this.nodeIndex(node);
      if (index < 0) reader.scanner.fail(`element ${tag} uses node ${node}, which the file does not list`);
      builder.connectivity.push(index);
    }
    if (!this.byLine || reader.scanner.atLineEnd()) return reader.endRow();
    reader.scanner.skipLine();
    this.warnings.add(`${reader.file.name}: some elements list more nodes than their type has; the rest are left out.`);
  }

  /** Before version 4, an element is written once for each physical group that it is in. */
  private addUnlessRepeated({ nodes, builder }: Kind, tag: number, reference: number): void {
    if (!builder) return;
    const { connectivity, references } = builder;
    const { items, length } = connectivity;
    let repeated = references.length > 0 && references.items[references.length - 1] !== reference;
    for (let n = length - nodes; repeated && n < length; n++) repeated = items[n] === items[n - nodes];
    if (!repeated) return builder.add(tag, reference);
    connectivity.length -= nodes;
    this.skippedSome = true;
    this.warnings.add(SEVERAL_GROUPS);
  }

  private readOldElement(reader: MshReader, kind: Kind, tag: number, tagCount: number): void {
    const physical = tagCount > 0 ? reader.integer() : 0;
    const entity = tagCount > 1 ? reader.integer() : 0;
    for (let n = 2; n < tagCount; n++) reader.integer();
    this.readNodes(reader, kind, tag, false);
    this.addUnlessRepeated(kind, tag, this.referenceOf(physical, entity));
  }

  private readVersion2(reader: MshReader): void {
    const { scanner, file } = reader;
    const count = reader.expectRoom(scanner.withinLimit(scanner.integer(), "elements"), 2, "elements");
    if (file.binary) scanner.skipLine();
    for (let done = 0; done < count;) {
      // Text has a type for each element, binary one for each run. Version 1 has two tags and then a node count.
      const tag = file.binary ? 0 : reader.integer();
      const kind = this.kindOf(reader, reader.integer());
      const run = file.binary ? reader.expectRoom(reader.integer(), 1 + kind.nodes, "elements") : 1;
      const tagCount = file.version < 2 ? 3 : reader.expectRoom(reader.integer(), 1, "tags");
      for (let n = 0; n < run; n++, done++) {
        this.readOldElement(reader, kind, file.binary ? reader.integer() : tag, tagCount);
      }
    }
  }

  private readVersion4(reader: MshReader): void {
    const entities = entitiesOf(reader.file);
    const wide = reader.file.version >= 4.1;
    const blocks = reader.expectRoom(reader.size(), 4, "blocks of elements");
    reader.scanner.withinLimit(reader.size(), "elements");
    // The least and the greatest tag.
    for (let skipped = wide ? 2 : 0; skipped > 0; skipped--) reader.size();
    for (let block = 0; block < blocks; block++) {
      const pair = [reader.integer(), reader.integer()];
      const [dimension, entityTag] = wide ? pair : pair.reverse();
      const entity = entities.get(entityKey(dimension, entityTag));
      const { nodes, builder } = this.kindOf(reader, reader.integer());
      const kind = { nodes, builder: entity?.artificial ? null : builder };
      const count = reader.expectRoom(reader.size(), 1 + nodes, "elements");
      if (count === 0) continue;
      if (entity?.artificial) this.warnings.add(ARTIFICIAL);
      else if (entity?.inSeveralGroups) this.warnings.add(SEVERAL_GROUPS);
      const reference = kind.builder ? this.referenceOf(entity?.physical ?? 0, entity?.tag ?? entityTag) : 0;
      kind.builder?.reserve(count);
      for (let n = 0; n < count; n++) {
        const tag = wide ? reader.size() : reader.integer();
        this.readNodes(reader, kind, tag, wide);
        kind.builder?.add(tag, reference);
      }
    }
  }

  read(file: MshFile): void {
    for (const section of sectionsNamed(file, "elements")) {
      const reader = MshReader.at(file, section);
      try {
        if (file.version < 4) this.readVersion2(reader);
        else this.readVersion4(reader);
        reader.endRows(section, this.warnings);
      } catch (error) {
        // Line breaks mean nothing to Gmsh, but when the numbers do not add up they show where the trouble began.
        if (!(error instanceof InputError) || reader.unalignedAt === null) throw error;
        reader.scanner.fail("this element or the one before does not have the nodes of its type", reader.unalignedAt);
      }
    }
  }

  /** References are physical groups or, in a file that has none, elementary entities. */
  finish(): PatchBlock[] {
    const blocks = [...this.kinds.values()].flatMap(({ builder }) =>
      builder?.numbers.count ? [builder.finish()] : [],
    );
    for (const { references } of blocks) {
      for (let n = 0; n < references.length; n++) {
        if (references[n] < 0) references[n] = this.hasPhysicals ? 0 : -references[n];
      }
    }
    return blocks;
  }
}

export function readElements(files: MshFile[], nodeIndex: TagIndex): ElementReader {
  const read = (byLine: boolean) => {
    const reader = new ElementReader(nodeIndex, byLine);
    for (const file of files) reader.read(file);
    return reader;
  };
  if (files.some(({ version, binary }) => version < 4 || binary)) return read(false);
  const faults = new Faults();
  const reader = faults.attempt(() => read(false)) ?? faults.attempt(() => read(true));
  if (!reader) throw faults.errors[0];
  return reader;
}
