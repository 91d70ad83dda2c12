import { evaluate } from "../../core/element/bernstein";
import { SHAPES, dimensionOf } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import { geometryOf, isPatchBlock, nodesOf } from "../../core/mesh/elements";
import { topDimension } from "../../core/mesh/measure";
import type { Mesh } from "../../core/mesh/model";
import { meshProbe } from "../../core/mesh/probe";
import { add, boxOf, distance, pointAt, scale, type Box, type Vec3 } from "../../core/vector";
import { listed } from "../../core/wording";
import { groupBy } from "../../core/groups";
import { assemble } from "./assemble";
import type { Part } from "./collections";
import type { Grid } from "./grid";

/** An entry of a collection, with the pieces of each of its files, or why they cannot be read. */
export interface ReadPart {
  part: Part;
  files: Grid[][] | InputError;
}

/** An entry is compared with this many later ones. More than that at one time are pieces. */
const MAX_COMPARED = 8;
const SAMPLES = 9;
/** Of the diagonal: how far the boxes of two meshes of one domain may differ. */
const BOX_SLACK = 0.1;

function centresOf(mesh: Mesh): Vec3[] {
  const top = topDimension(mesh);
  const [block] = mesh.blocks.filter(({ shape }) => dimensionOf(shape) === top).sort((a, b) => b.count - a.count);
  const geometry = isPatchBlock(block) && { read: geometryOf(mesh, block).read, centre: SHAPES[block.shape].centre };
  return Array.from({ length: SAMPLES }, (_, n) => {
    const element = Math.floor(((n + 0.5) * block.count) / SAMPLES);
    if (geometry) return evaluate(geometry.read(element), geometry.centre) as Vec3;
    const nodes = nodesOf(block, element);
    return nodes.reduce<Vec3>((sum, node) => add(sum, scale(pointAt(mesh.nodes, node), 1 / nodes.length)), [0, 0, 0]);
  });
}

/** What a run wrote for one time: one entry, or all those of one pass through that time. */
class Version {
  readonly fault?: InputError;
  readonly name: string;
  private readonly grids: Grid[];
  private readonly names: Set<string>;
  private readonly cells: number;
  private box?: Box;
  private shape?: { top: number; centres: Vec3[]; probe: ReturnType<typeof meshProbe> };

  constructor(readonly parts: ReadPart[]) {
    this.fault = parts.map(({ files }) => files).find((files) => files instanceof InputError);
    this.name = listed(parts.map(({ part }) => part.file));
    const grids = parts.flatMap(({ files }) => (files instanceof InputError ? [] : files.flat()));
    this.grids = grids.filter(({ types }) => types.length > 0);
    const fields = grids.flatMap((grid) => [...grid.pointData, ...grid.cellData]);
    this.names = new Set(fields.map(({ name }) => name));
    this.cells = grids.reduce((sum, { types }) => sum + types.length, 0);
  }

  private extent(): Box {
    const corners = () => this.grids.map(({ points }) => boxOf(points)).flatMap(({ min, max }) => [...min, ...max]);
    return (this.box ??= boxOf(corners()));
  }

  private geometry() {
    if (this.shape) return this.shape;
    // Assembling changes the cells in place.
    const bare = this.grids.map((grid) => ({
      ...grid,
      cells: { ...grid.cells, items: grid.cells.items.slice() },
      pointData: [],
      cellData: [],
    }));
    const mesh = assemble(bare, this.name, []);
    return (this.shape = { top: topDimension(mesh), centres: centresOf(mesh), probe: meshProbe(mesh) });
  }

  private covers(other: Version): boolean {
    const [own, { top, centres }] = [this.geometry(), other.geometry()];
    return own.top === top && 2 * centres.filter((centre) => own.probe(centre)).length > centres.length;
  }

  /** Entries at one time are pieces or other fields, unless they give the same field in the same place. */
  replaces(earlier: Version): boolean {
    const [role, earlierRole] = [this, earlier].map(({ parts }) => parts[0].part.role);
    const [isRevisit, isSamePart] = [role?.pass !== earlierRole?.pass, Boolean(role?.statesPart)];
    if (this.fault || this.cells === 0) return false;
    if (earlier.fault) return isRevisit || isSamePart;
    const shared = [...earlier.names].filter((name) => this.names.has(name)).length;
    const hasItsFields = shared === earlier.names.size && (shared > 0 || this.names.size === 0);
    if (earlier.cells === 0 || !(hasItsFields || (shared > 0 && this.cells !== earlier.cells))) return false;
    const [own, other] = [this.extent(), earlier.extent()];
    const slack = BOX_SLACK * distance(own.min, own.max);
    if (distance(own.min, other.min) > slack || distance(own.max, other.max) > slack) return false;
    if (this.covers(earlier) && earlier.covers(this)) return true;
    // Two meshes of one curved surface do not lie on each other, so there the list alone must tell.
    const extents = own.max.filter((max, axis) => max > own.min[axis]).length;
    return isRevisit && isSamePart && this.geometry().top < extents;
  }
}

/** Of the entries that a collection lists for one time and part, those that a later one replaces after a restart. */
export function replacedParts(parts: ReadPart[], warn: (warning: string) => void): ReadPart[] {
  const passes = [...groupBy(parts, ({ part }) => part.role?.pass).values()];
  const versions = (passes.length > 1 ? passes : parts.map((part) => [part])).map((own) => new Version(own));
  const kept: Version[] = [];
  return versions.reverse().flatMap((version) => {
    const later = kept.find((candidate) => candidate.replaces(version));
    if (!later) {
      if (kept.length < MAX_COMPARED) kept.push(version);
      return [];
    }
    const cause = version.fault ? ` and cannot be read: ${version.fault.message}` : "";
    if (later.name !== version.name)
      warn(`${later.name} replaces ${version.name}, which is listed before it at the same time${cause}.`);
    return version.parts;
  });
}
