import { divide } from "../../core/close-up/divide";
import { frustumOf, type Frustum } from "../../core/close-up/frustum";
import { oversizedIn } from "../../core/close-up/oversized";
import { addPiece, type PieceStyle } from "../../core/close-up/piece-records";
import { heightOver, subjectOf, type FormulaLevelSet, type LevelSet, type Subject } from "../../core/close-up/subject";
import { Records } from "../../core/cuts/records";
import { noiseIn } from "../../core/cuts/straddle";
import type { Polynomial } from "../../core/element/bernstein";
import { positionAt } from "../../core/element/geometry";
import { quantityAt } from "../../core/element/quantity";
import { SHAPES } from "../../core/element/shapes";
import { formulaEvaluator, turningDegree } from "../../core/formula/evaluate";
import { ALL_WALLS, patchReader } from "../../core/patches/patch-set";
import { pointAt, type Vec3 } from "../../core/vector";
import { lensOnOriginal, type Copy } from "../../core/view/copies";
import { shrinkOf } from "../../core/view/layers";
import type { Work } from "../../core/work";
import { passOf } from "../../shaders/passes/geometry";
import type { Rectangle } from "../gpu/targets";
import { settingsOf, type Item, type Part } from "../scene/scene";
import { referencesShown } from "../scene/shown";
import { NEAR, sceneScale, toleranceOf, type Shot } from "./frame";

/** The patches of an item that are too many pixels wide for float32, and the pieces that are drawn in their place. */
export interface CloseUp {
  patches: number[];
  records: Float32Array;
  /** The oversized patches that could not be divided well enough. */
  capped: number[];
}

/** Fits that one patch, and one picture, may take. A smooth patch takes about ten. */
const PATCH_FITS = 6000;
const PICTURE_FITS = 40_000;
/** In CSS pixels: more than half of any line's width. */
const MARGIN = 3;
/** In pixels: how far the rasteriser can move a neighbour's edge. */
const RASTER_ERROR = 1 / 12;

function hasCloseUps({ pass, set, level }: Part, { view }: Shot): boolean {
  const { tessellation, liftOf } = passOf(pass);
  // At level 0 curved elements are drawn straight on purpose.
  if (tessellation) return set.affine || view.tessellation.level > 0;
  // A magnitude only touches 0, so it has no isosurface there.
  return liftOf !== undefined && !(level?.component === null && level.value <= 0);
}

function shrunk({ set }: Part, patch: number, geometry: Polynomial, shrink: number): Polynomial {
  if (shrink === 0 || SHAPES[set.shape].dimension === 3) return geometry;
  const centre = set.centres ? pointAt(set.centres, patch) : positionAt(geometry, SHAPES[set.shape].centre);
  return { ...geometry, coefficients: geometry.coefficients.map((x, n) => x + shrink * (centre[n % 3] - x)) };
}

function levelSetOf(
  { set, plane, level }: Part,
  patch: number,
  geometry: Polynomial,
): LevelSet | FormulaLevelSet | null {
  if (plane && SHAPES[set.shape].dimension === 3) return heightOver(geometry, plane);
  if (level?.formula) {
    const [{ formula, component, value: isovalue }, valuesAt] = [level, formulaEvaluator(level.formula)];
    const valueAt = (at: Vec3) => quantityAt(valuesAt(patch, at), 0, formula.nodes.length, component);
    return { valueAt, isovalue, degree: turningDegree(formula) };
  }
  return level?.field ? { field: patchReader(set, level.field)(patch), level, noise: noiseIn(level.value) } : null;
}

/** The overlap and the lifts that make a piece join, and layer with, what its pass draws around it. */
function blendOf({ pass }: Part, subject: Subject, shot: Shot): Pick<PieceStyle, "overlap" | "lifts"> {
  const { tessellation, hasWidth, liftOf } = passOf(pass);
  if (tessellation && !hasWidth) return { overlap: Math.min(1, toleranceOf(shot.view)) + RASTER_ERROR, lifts: [0, -2] };
  const lift = liftOf?.({ pixelRatio: shot.pixelRatio, yields: subject.isAbove }) ?? 0;
  return { overlap: RASTER_ERROR, lifts: [lift, lift - 0.5] };
}

function* closeUpOf(
  item: Item,
  shown: boolean[],
  shot: Shot,
  frustum: Frustum,
  budget: { fits: number },
): Work<CloseUp | null> {
  const { part } = item;
  const { view, lens, pixelRatio } = shot;
  const [{ set }, shrink] = [part, shrinkOf(settingsOf(view, item.layer))];
  const oversized = hasCloseUps(part, shot) ? yield* oversizedIn(set, part.box, frustum, shrink > 0) : [];
  if (oversized.length === 0) return null;
  const [geometryOf, records, flat] = [patchReader(set), new Records(), new Set(part.flat)];
  const [patches, capped]: number[][] = [[], []];
  const halfWidth = (item.field || item.formula ? 1.5 : 0.75) * pixelRatio;
  for (const patch of oversized) {
    if (flat.has(patch) || !shown[part.references[patch]]) continue;
    const geometry = shrunk(part, patch, geometryOf(patch), shrink);
    const subject = subjectOf(geometry, set.affine, levelSetOf(part, patch, geometry), lens);
    const allowed = Math.min(PATCH_FITS, budget.fits);
    const own = { fits: allowed };
    const pieces = yield* divide({ subject, frustum, halfWidth }, own);
    budget.fits -= allowed - own.fits;
    if (!pieces || pieces.some(({ isNoisy }) => isNoisy)) capped.push(patch);
    // A patch that could not be divided is left to its own pass, which is better than nothing.
    if (!pieces) continue;
    patches.push(patch);
    const outlines = set.trueWalls?.[patch] ?? ALL_WALLS;
    const style = { patch, outlines, depthScale: lens.pixel * sceneScale(lens), ...blendOf(part, subject, shot) };
    for (const piece of pieces) addPiece(records, subject, style, piece);
  }
  return { patches, records: records.done(), capped };
}

/** For each item of the scene. Null where float32 is enough, as it is in most views. */
export function* closeUpsOf(shot: Shot, tile: Rectangle): Work<(CloseUp | null)[]> {
  const { lens, pixelRatio } = shot;
  const low = [tile.x - lens.width / 2, tile.y - lens.height / 2];
  const high = [low[0] + tile.width, low[1] + tile.height];
  const margin = MARGIN * pixelRatio;
  const [from, to] = [low.map((x) => x - margin), high.map((x) => x + margin)];
  const frustums = new Map<Copy | undefined, Frustum>();
  const [budget, closeUps] = [{ fits: PICTURE_FITS }, [] as (CloseUp | null)[]];
  const shown = referencesShown(shot.scene, shot.view);
  for (const item of shot.scene.items) {
    const frustum = frustums.get(item.copy) ?? frustumOf(lensOnOriginal(item.copy, lens), from, to, NEAR);
    frustums.set(item.copy, frustum);
    closeUps.push(yield* closeUpOf(item, shown.get(item.host) ?? [], { ...shot, lens: frustum.lens }, frustum, budget));
  }
  return closeUps;
}
