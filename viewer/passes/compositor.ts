import { compositeSource } from "../../shaders/passes/screen";
import { COMPOSITE } from "../../shaders/uniforms";
import type { Gpu } from "../gpu/gpu";
import type { Material } from "../gpu/programs";
import { BlendTarget, TexelTarget, type Rectangle, type Size } from "../gpu/targets";
import type { Texels } from "../gpu/texel";
import { settingsOf } from "../scene/scene";
import { Backdrop } from "./backdrop";
import { isSeeThrough } from "./draws";
import type { Shot } from "./frame";
import type { Geometry, Offset } from "./geometry";
import { Marks, type InexactElements } from "./inexact";
import { prepareShading, type Appearance, type Shade } from "./shading";

/** Where an anti-aliased pixel is sampled: its centre first, and no two in one row or column of a 7 × 7 grid. */
export const SAMPLES: Offset[] = [0, 1, 2, 3, 4, 5, 6].map((n) => [
  ((n + 3) % 7) / 7 - 3 / 7,
  ((2 * n + 3) % 7) / 7 - 3 / 7,
]);

/** The most see-through sheets that are blended at one pixel. */
export const MAX_SHEETS = 64;
/** From this opacity on, a sheet is picked in place of what is behind it. */
const PICKED_FROM = 0.5;

/** The sheets after which too little light is left to change a colour. */
function sheetsThatShow({ scene, view }: Shot): number {
  const opacities = scene.layers
    .map((layer) => settingsOf(view, layer))
    .filter(({ visible, opacity }) => visible && opacity > 0);
  return Math.ceil(Math.log(1 / 512) / Math.log(1 - Math.min(0.999, ...opacities.map(({ opacity }) => opacity))));
}

export interface Blending {
  shade: Shade;
  add: Material;
  resolve: Material;
}

/** With `isAhead`, no picture waits for it. */
export async function prepareBlending(
  gpu: Gpu,
  shot: Shot,
  appearance: Appearance,
  destination: "canvas" | "picture",
  isAhead = false,
): Promise<Blending> {
  const [shade, add, resolve] = await Promise.all([
    prepareShading(gpu, shot, appearance, "under", isAhead),
    gpu.material("composite", "sum", () => compositeSource(false), isAhead),
    gpu.material("composite", destination, () => compositeSource(true), isAhead),
  ]);
  return { shade, add, resolve };
}

export interface SampleReport {
  isBlank: boolean;
  /** Whether see-through sheets that would show are left out. */
  lacksSheets: boolean;
  /** Only where the opaque texels were drawn anew, at the pixels' centres. */
  inexact: InexactElements | null;
}

export const hasSeeThrough = ({ scene, view }: Shot): boolean =>
  scene.items.some(({ layer }) => isSeeThrough(settingsOf(view, layer)));

/** The targets of one tile. It blends see-through sheets, and averages samples. */
export class Compositor {
  /** At the pixels' centres. Picks read them, and a change of style only shades them again. */
  readonly opaque: TexelTarget;
  readonly backdrop: Backdrop;
  private front: TexelTarget | null = null;
  private spares: TexelTarget[] = [];
  private blends: BlendTarget[] = [];
  private samples = 0;

  constructor(
    private readonly gpu: Gpu,
    readonly size: Size,
  ) {
    this.opaque = new TexelTarget(gpu.engine, size);
    this.backdrop = new Backdrop(gpu);
  }

  /**
   * Adds one of `SAMPLES` to the sum, which the first starts. Without `fills`, the first finds its opaque texels there.
   * A sample that is no longer wanted is cut short, and spoils the sum.
   */
  async addSample(
    shot: Shot,
    geometry: Geometry,
    { shade, add }: Blending,
    n: number,
    { fills = true, isWanted = (): boolean => true } = {},
  ): Promise<SampleReport> {
    const { gpu } = this;
    const [sample, sum] = [0, 1].map((k) => (this.blends[k] ??= new BlendTarget(gpu.engine, this.size)));
    const opaque = n === 0 ? this.opaque : this.spare(0);
    const marks = new Marks(gpu, "coloured", [1]);
    /** Gives whether any pixel was coloured. */
    function shadeUnder(texels: TexelTarget, isSheet: boolean): () => Promise<boolean> {
      marks.clear();
      sample.blend("under", () => shade(texels, isSheet, { coloured: marks.buffer }));
      const reading = marks.read();
      return async () => (await reading)[0].length > 0;
    }
    await gpu.frame(() => {
      sample.clear();
      if (fills) geometry.fillOpaque(opaque, SAMPLES[n]);
    });

    if (n === 0 && !geometry.hasSeeThrough) this.dropFront();
    const wanted = geometry.hasSeeThrough ? sheetsThatShow(shot) : 0;
    let [sheets, previous] = [0, null as TexelTarget | null];
    for (; sheets < Math.min(wanted, MAX_SHEETS) && isWanted(); sheets++) {
      const isFront = n === 0 && sheets === 0;
      const target = isFront ? (this.front ??= new TexelTarget(gpu.engine, this.size)) : this.spare(1 + (sheets % 2));
      const isColoured = await gpu.frame(() => {
        geometry.fillSheet(target, SAMPLES[n], opaque, previous);
        return shadeUnder(target, true);
      });
      if (!(await isColoured())) break;
      previous = target;
    }

    const [isColoured, inexact] = await gpu.frame(() => {
      const reading = shadeUnder(opaque, false);
      if (n === 0) sum.clear();
      sum.blend("sum", () => this.composite(add, sample, 1, null));
      return [reading, n === 0 && fills ? geometry.readInexact() : null] as const;
    });
    this.samples = n + 1;
    const isBlank = !(await isColoured()) && sheets === 0;
    return { isBlank, lacksSheets: sheets === MAX_SHEETS && wanted > sheets, inexact: (await inexact?.()) ?? null };
  }

  /** Records the mean of the samples, over the background, into whatever is bound. */
  resolve({ resolve }: Blending, { background }: Appearance): void {
    this.composite(resolve, this.blends[1], 1 / this.samples, background);
  }

  /** What each pixel is taken to show: the opaque texel, unless there is none or a dense sheet is in front of it. */
  async read({ scene, view }: Shot, rectangle?: Rectangle): Promise<Texels> {
    const [opaque, front] = await Promise.all([this.opaque.read(rectangle), this.front?.read(rectangle)]);
    if (front) opaque.cover(front, (item) => settingsOf(view, scene.items[item].layer).opacity >= PICKED_FROM);
    return opaque;
  }

  /** For a picture with no see-through layer. */
  dropFront(): void {
    this.front?.dispose();
    this.front = null;
  }

  /** Frees the targets that only further samples would need. */
  dropSpares(): void {
    for (const target of [...this.spares, ...this.blends]) target?.dispose();
    [this.spares, this.blends] = [[], []];
  }

  dispose(): void {
    this.dropSpares();
    this.dropFront();
    this.backdrop.drop();
    this.opaque.dispose();
  }

  private spare(n: number): TexelTarget {
    return (this.spares[n] ??= new TexelTarget(this.gpu.engine, this.size));
  }

  private composite(material: Material, { texture }: BlendTarget, weight: number, background: number[] | null): void {
    const uniforms = COMPOSITE.write({ weight, background: background ? [...background, 1] : [] });
    material.drawScreen({ composite: this.gpu.buffers.uniform("composite", uniforms) }, { colours: texture });
  }
}
