import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { boxCentre, dot } from "../../core/vector";
import { lensOnOriginal, onCopy, type Copy } from "../../core/view/copies";
import { shrinkOf } from "../../core/view/layers";
import { inSlices } from "../../core/work";
import { geometrySource } from "../../shaders/generators/programs";
import type { Gpu } from "../gpu/gpu";
import type { Bindings, Textures } from "../gpu/programs";
import type { Rectangle, TexelTarget } from "../gpu/targets";
import { paced } from "../scene/pacing";
import { settingsOf } from "../scene/scene";
import { closeUpsOf } from "./close-ups";
import { drawsOf, isSeeThrough, type Draw } from "./draws";
import { mayShow } from "./footprint";
import { depthRanges, frameUniforms, type DepthRange, type Shot } from "./frame";
import { Marks, inexactElements, type InexactElements } from "./inexact";
import { capacityOf, tessellate, type Tessellation } from "./tessellation";
import { together } from "./together";

function primitiveCount({ pass: { record }, records, item }: Draw, tessellation?: Tessellation): number {
  const { shape, count } = item.part.set;
  if (record) return Math.round(((records?.length ?? 0) / record.layout.words) * record.primitives);
  return tessellation?.subElements ?? (shape === "quadrilateral" ? 2 : 1) * count;
}

/** Near ones first, so that the depth test spares the fragments behind them. Of two that coincide, the later shows. */
function nearestFirst({ lens }: Shot, draws: Draw[]): Draw[] {
  const depthOf = ({ item }: Draw) => dot(onCopy(item.copy, boxCentre(item.part.box)), lens.forward);
  return draws.toSorted((a, b) => depthOf(a) - depthOf(b));
}

/** All that the texels depend on besides the scene. While it stays the same, shading alone is redone. */
export const geometryKey = ({ scene, view, lens, pixelRatio }: Shot): string =>
  JSON.stringify([
    [lens, pixelRatio, view.tessellation, view.shading === "flat"],
    scene.layers.map((layer) => {
      const settings = settingsOf(view, layer);
      const { references, hiddenReferences, opacity, wireframe, edges, isolines } = settings;
      // A derived field pays for its slope only when isolines need it.
      const wantsSlope = layer.quantity?.field.isDerived && isolines.mode !== "off";
      const coverage = [
        isSeeThrough(settings),
        opacity === 0,
        wireframe && edges.width,
        "width" in settings && settings.width,
      ];
      return [shrinkOf(settings), references, hiddenReferences, coverage, wantsSlope];
    }),
  ]);

const materialOf = (gpu: Gpu, { passName, pass, variant }: Draw, isAhead = false) =>
  gpu.material(passName + JSON.stringify(variant), "texels", () => geometrySource(pass, variant), isAhead);

/** Starts to compile the materials of a shot that nobody waits for yet. */
export const compileAhead = (gpu: Gpu, shot: Shot): Promise<unknown>[] =>
  drawsOf(gpu, shot).map((draw) => materialOf(gpu, draw, true));

/** In pixels, from each pixel's centre: where it is sampled. */
export type Offset = readonly [x: number, y: number];

/** Records the draws of a tile, in a frame. It holds until other geometry is prepared. */
export interface Geometry {
  hasSeeThrough: boolean;
  fillOpaque(target: TexelTarget, offset: Offset): void;
  /** The opaque draws of some of the scene's items, with one range of depths. Later ones join what is there. */
  fillItems(target: TexelTarget, first: number, end: number): void;
  /** The nearest see-through sheet that is behind the previous one, and not behind what is opaque. */
  fillSheet(target: TexelTarget, offset: Offset, opaque: TexelTarget, previous: TexelTarget | null): void;
  /** The function that it gives tells, after the frame, what has not been drawn exactly so far. */
  readInexact(): () => Promise<InexactElements>;
}

/** Makes the close-ups of a tile, tessellates for it and uploads, in slices, what is new. */
export async function prepareGeometry(gpu: Gpu, shot: Shot, tile: Rectangle): Promise<Geometry> {
  const closeUps = await paced(closeUpsOf(shot, tile));
  const draws = nearestFirst(shot, drawsOf(gpu, shot, closeUps));
  const ranges = depthRanges(shot);
  /** Gives the function that has the frame of each draw's copy. */
  function framesOf(name: string, range: DepthRange, [dx, dy]: Offset, hasPrevious = false) {
    const [frames, shifted] = [new Map<Copy | undefined, DataBuffer>(), { ...tile, x: tile.x + dx, y: tile.y + dy }];
    return ({ item: { copy } }: Draw): DataBuffer => {
      const uniforms = () =>
        frameUniforms({ ...shot, lens: lensOnOriginal(copy, shot.lens) }, shifted, range, hasPrevious);
      const frame = frames.get(copy) ?? gpu.buffers.uniform(`${name} ${copy?.number ?? 0}`, uniforms());
      frames.set(copy, frame);
      return frame;
    };
  }
  const marked = draws.map(({ pass, item }) => (pass.marksUnsolved ? item.part.set.count : 0));
  const marks = new Marks(gpu, "unsolved", marked);
  const bound: Bindings[] = [];
  const bind = (n: number) =>
    (bound[n] = { ...draws[n].bindings(capacityOf(draws[n]), marks.starts[n]), inexact: marks.buffer });
  async function upload(): Promise<Map<Draw, Tessellation>> {
    const results = await tessellate(gpu, draws, framesOf("frame 0", ranges[0], [0, 0]));
    await gpu.allocating(() => paced(inSlices(draws.length, 1, bind)));
    return results;
  }
  const [materials, tessellations] = await together(Promise.all(draws.map((draw) => materialOf(gpu, draw))), upload());

  const isInView = ({ item }: Draw) => mayShow(shot, item, tile);
  /** The see-through draws are those that get the textures to peel by. */
  function drawAll(frameOf: (draw: Draw) => DataBuffer, textures?: Textures, [first, end] = [0, Infinity]): void {
    draws.forEach((draw, n) => {
      if (draw.number <= first || draw.number > end || !isInView(draw)) return;
      const [bindings, count] = [{ ...bound[n], frame: frameOf(draw) }, primitiveCount(draw, tessellations.get(draw))];
      if (count === 0 || draw.variant.peeled !== Boolean(textures)) return;
      if (draw.pass.primitive === "triangle") materials[n].drawTriangles(count, bindings, textures);
      else materials[n].drawRectangles(count, bindings, gpu.rectangleIndex(count), textures);
    });
  }

  let isFirst = true;
  function begin(): void {
    if (isFirst) marks.clear();
    isFirst = false;
  }
  return {
    hasSeeThrough: draws.some(({ variant }) => variant.peeled),
    fillOpaque(target, offset) {
      begin();
      ranges.forEach((range, n) =>
        target.fill(() => drawAll(framesOf(`frame ${n}`, range, offset)), n > 0 ? "texels" : "nothing"),
      );
    },
    fillItems(target, first, end) {
      begin();
      const draw = () => drawAll(framesOf("frame 0", ranges[0], [0, 0]), undefined, [first, end]);
      target.fill(draw, first > 0 ? "texels and depths" : "nothing");
    },
    fillSheet(target, offset, opaque, previous) {
      const [behind, before] = [opaque.textures, (previous ?? opaque).textures];
      const textures = {
        ...{ opaqueLooks: behind.looks, opaqueIdentities: behind.identities },
        ...{ previousLooks: before.looks, previousIdentities: before.identities, previousDepths: before.depths },
      };
      target.fill(() => drawAll(framesOf("sheet frame", ranges[0], offset, previous !== null), textures));
    },
    readInexact() {
      const unsolved = marks.read();
      return async () => inexactElements(shot, { closeUps, draws, tessellations, unsolved: await unsolved });
    },
  };
}
