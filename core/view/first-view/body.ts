// Tells a body from the far field around it, by the boxes of the boundary's references.
import type { ReferenceSummary } from "../../dataset/manifest";
import { boxOf, type Box } from "../../vector";
import { sizeAlong, type Domain, type Side } from "./domain";
import type { Physics } from "./fields";

type Patch = ReferenceSummary & { box: Box };

export interface Body {
  references: Patch[];
  box: Box;
  /** The sides of the domain that it stands on or is cut by, each with the references that lie there. */
  contacts: { side: Side; references: ReferenceSummary[] }[];
}

/** A far field that is split into octants has patches half as large as the domain, less what faceting takes. */
const OUTER_SHARE = 0.45;
/** The most of the domain that a body covers along an axis: in a flow, and in a mesh that might be a solid. */
const MAX_SHARE = { flow: 0.6, unknown: 0.25 };
/** A mesh is refined on its body. A small feature of a solid has fewer of the boundary's elements than this. */
const MIN_ELEMENT_SHARE = 0.1;
/** How much longer than wide a rounded far field may be. */
const MAX_ELONGATION = 2;

export const isWall = ({ groups }: ReferenceSummary): boolean => groups?.includes("wall") ?? false;
export const elementCount = (references: ReferenceSummary[]): number =>
  references.reduce((sum, { count }) => sum + count, 0);

function isOuter(domain: Domain, { box }: Patch): boolean {
  const { axes, sides } = domain;
  if (sides.some((side) => domain.liesOn(box, side))) return true;
  const wide = axes.filter((axis) => domain.share(box, axis) >= OUTER_SHARE);
  return wide.length >= 2 && sides.some((side) => domain.touches(box, side));
}

/** A far field is a box, a ball, a cylinder or the like. Curved walls are those of a duct or a vessel. */
function isFarField(domain: Domain, outer: Patch[]): boolean {
  const { axes, sides } = domain;
  const curved = outer.filter(({ box }) => !sides.some((side) => domain.liesOn(box, side)));
  if (curved.some((patch) => isWall(patch) || /wall/i.test(patch.name ?? ""))) return false;
  const rounded = axes
    .map((axis) => ({
      size: sizeAlong(domain.box, axis),
      flatSides: sides.filter((side) => side.axis === axis && outer.some(({ box }) => domain.liesOn(box, side))).length,
    }))
    .filter(({ flatSides }) => flatSides < 2);
  const longest = Math.max(...rounded.map(({ size }) => size));
  // One flat side may be a plane of symmetry, which leaves half of the diameter.
  return rounded.every(({ size, flatSides }) => longest <= MAX_ELONGATION * (1 + flatSides) * size);
}

/** A wing or a cylinder may reach from wall to wall. In a solid, that is a drilled hole. */
function isWellInside(domain: Domain, box: Box, physics: keyof typeof MAX_SHARE): boolean {
  const spanned = physics === "flow" && domain.axes.length === 3 ? domain.axes.find((a) => domain.spans(box, a)) : -1;
  return domain.axes.every((axis) => axis === spanned || domain.share(box, axis) <= MAX_SHARE[physics]);
}

/** `boundary` has the references of faces, or of edges in a planar mesh. Null for an internal flow or a solid. */
export function findBody(domain: Domain, boundary: ReferenceSummary[], physics: Physics): Body | null {
  const patches = boundary.filter((reference): reference is Patch => reference.box !== undefined);
  const outer = patches.filter((patch) => isOuter(domain, patch));
  const inner = patches.filter((patch) => !isOuter(domain, patch));
  // Where the file says which patches are walls, the others are inlets or interfaces that would hide the body.
  const references = patches.some(isWall) ? inner.filter(isWall) : inner;
  if (physics === "solid" || references.length === 0) return null;

  const box = boxOf(references.flatMap(({ box }) => [...box.min, ...box.max]));
  const isOpening = domain.axes.some((axis) => sizeAlong(box, axis) === 0) && !references.every(isWall);
  const isDetail = physics !== "flow" && elementCount(references) < MIN_ELEMENT_SHARE * elementCount(outer);
  // A file may list the faces of the body alone.
  const isSurrounded = outer.length > 0 ? isFarField(domain, outer) : physics === "flow";
  if (isOpening || isDetail || !isSurrounded || !isWellInside(domain, box, physics)) return null;

  const contacts = domain.sides
    .filter((side) => domain.touches(box, side))
    .map((side) => ({ side, references: outer.filter((patch) => domain.liesOn(patch.box, side)) }));
  // What reaches a side where no plane lies is a piece of the outer surface.
  return contacts.every(({ references }) => references.length > 0) ? { references, box, contacts } : null;
}
