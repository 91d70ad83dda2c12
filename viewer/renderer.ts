import { ALL_EXACT, countByCause, type InexactCounts } from "../core/inexact";
import { Gpu, type GpuListener } from "./gpu/gpu";
import { ColourTarget, TexelTarget, type Rectangle } from "./gpu/targets";
import type { Texels } from "./gpu/texel";
import { Compositor, SAMPLES, hasSeeThrough, prepareBlending, type SampleReport } from "./passes/compositor";
import type { Shot } from "./passes/frame";
import { compileAhead, geometryKey, prepareGeometry, type Geometry } from "./passes/geometry";
import type { InexactElements } from "./passes/inexact";
import { prepareShading, type Appearance } from "./passes/shading";
import { together } from "./passes/together";

/** Large pictures are drawn in tiles of this size, which every device can hold. */
const TILE = 2048;

export interface Tile {
  rectangle: Rectangle;
  colours: Uint8Array;
  texels: Texels | null;
}

/** What is known of a picture besides its pixels. */
export interface PictureReport extends Omit<SampleReport, "inexact"> {
  inexact: InexactCounts;
}

const FAULTLESS: PictureReport = { inexact: ALL_EXACT, isBlank: false, lacksSheets: false };

/** The picture on the canvas. */
interface Shown {
  shot: Shot;
  appearance: Appearance;
  /** Null once its buffers may have served another picture. */
  geometry: Geometry | null;
  /** How many samples are in the compositor's sum. */
  samples: number;
}

const wholeOf = ({ lens: { width, height } }: Shot): Rectangle => ({ x: 0, y: 0, width, height });

/** Draws shots on a canvas or off it, and reads them back. It takes one request at a time, and outlives its device. */
export class Renderer {
  /** Of the picture on the canvas. */
  report = FAULTLESS;
  /** How long the GPU took over the last exact picture that it drew whole. */
  fillMs = 0;
  private gpu: Gpu | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private compositor: Compositor | null = null;
  private shown: Shown | null = null;
  private isDisposed = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly listener: GpuListener,
  ) {}

  /** Whether a picture waits for a shader. */
  get isCompiling(): boolean {
    return this.gpu?.isCompiling ?? false;
  }

  get hasDraft(): boolean {
    return this.shown?.shot.isDraft ?? false;
  }

  start(): Promise<void> {
    return this.inTurn(async () => {});
  }

  /** With one sample at each pixel. */
  draw(shot: Shot, appearance: Appearance): Promise<void> {
    return this.inTurn(async (gpu) => {
      const before = this.shown;
      const isCurrent = before?.shot.scene === shot.scene && geometryKey(before.shot) === geometryKey(shot);
      const shown = { shot, appearance, geometry: isCurrent ? before.geometry : null, samples: 0 };
      this.shown = null;
      const { report } = this;
      const reusable = before && !hasSeeThrough(before.shot) && Object.values(report.inexact).every((n) => n === 0);
      this.report = { ...FAULTLESS, inexact: report.inexact };
      if (hasSeeThrough(shot)) await this.drawBlended(gpu, shown, !isCurrent);
      else await this.drawOpaque(gpu, shown, !isCurrent, reusable ? before.shot : null);
      // A draft says nothing of the exact picture, which will need its buffers again.
      if (shot.isDraft) this.report = report;
      else if (!isCurrent) gpu.buffers.sweep();
      this.shown = shown;
    });
  }

  /** Takes one more sample of the picture on the canvas, and after the last shows their mean. True while more are due. */
  async smooth(isWanted: () => boolean): Promise<boolean> {
    const prepare = async (gpu: Gpu) =>
      this.shown && {
        blending: prepareBlending(gpu, this.shown.shot, this.shown.appearance, "canvas", true),
        of: this.shown,
      };
    // Awaited outside the queue, so that pictures are drawn while its shaders compile.
    const prepared = await this.inTurn(prepare);
    const blending = await prepared?.blending;
    return this.inTurn(async (gpu) => {
      const { shown, compositor } = this;
      if (!shown || shown.shot.isDraft || shown !== prepared?.of || !compositor || !blending || !isWanted())
        return false;
      if (shown.samples === SAMPLES.length) return false;
      const { shot, samples: n } = shown;
      shown.geometry ??= await prepareGeometry(gpu, shot, wholeOf(shot));
      const { isBlank } = await compositor.addSample(shot, shown.geometry, blending, n, { fills: n > 0, isWanted });
      if (!isWanted()) {
        shown.samples = 0;
        return false;
      }
      if (n === 0) this.report = { ...this.report, isBlank };
      if (++shown.samples < SAMPLES.length) return true;
      await gpu.frame(() => this.onCanvas(gpu, shown, () => compositor.resolve(blending, shown.appearance)));
      compositor.dropSpares();
      return false;
    });
  }

  /** Draws a shot on one pixel that nobody sees, since some drivers finish a shader only when it first draws. */
  async rehearse(shot: Shot): Promise<void> {
    const pixel = { x: 0, y: 0, width: 1, height: 1 };
    // Awaited outside the queue, so that pictures are drawn meanwhile.
    await Promise.all(await this.inTurn(async (gpu) => compileAhead(gpu, shot)));
    await this.inTurn(async (gpu) => {
      // The mesh may have been closed meanwhile, and nothing would free its buffers again.
      if (this.shown?.shot.scene.manifest.digest !== shot.scene.manifest.digest) return;
      this.shown.geometry = null;
      const geometry = await prepareGeometry(gpu, shot, pixel);
      const texels = new TexelTarget(gpu.engine, pixel);
      await gpu.frame(() => geometry.fillOpaque(texels, SAMPLES[0])).finally(() => texels.dispose());
    });
  }

  /** Shows the background alone, and frees every buffer. */
  clear({ background }: Appearance): Promise<void> {
    return this.inTurn((gpu) =>
      gpu.frame(() => {
        const [r, g, b] = background ?? [1, 1, 1];
        [this.shown, this.report] = [null, FAULTLESS];
        gpu.engine.restoreDefaultFramebuffer();
        gpu.engine.clear({ r, g, b, a: 1 }, true, true);
        // The first sweep only forgets which were in use.
        gpu.buffers.sweep();
        gpu.buffers.sweep();
      }),
    );
  }

  /** Texels of the picture on the canvas, with the shot that they are of. Null when there is none. */
  read(where: (shot: Shot) => (Rectangle | null)[]): Promise<{ shot: Shot; texels: (Texels | null)[] } | null> {
    return this.inTurn(async () => {
      const { shown, compositor } = this;
      if (!shown || !compositor) return null;
      const { shot } = shown;
      return {
        shot,
        texels: await Promise.all(where(shot).map((rectangle) => rectangle && compositor.read(shot, rectangle))),
      };
    });
  }

  /** Draws a shot of any size off the screen, with the same passes. */
  capture(
    shot: Shot,
    appearance: Appearance,
    wants: { texels: boolean; antialias: boolean },
    onTile: (tile: Tile) => void,
  ): Promise<Omit<PictureReport, "isBlank">> {
    return this.inTurn(async (gpu) => {
      const { width, height } = shot.lens;
      const found: InexactElements = new Map();
      let lacksSheets = false;
      if (this.shown) this.shown.geometry = null;
      for (let y = 0; y < height; y += TILE) {
        for (let x = 0; x < width; x += TILE) {
          const size = { width: Math.min(TILE, width - x), height: Math.min(TILE, height - y) };
          const rectangle = { x, y, ...size };
          const [blending, geometry] = await together(
            prepareBlending(gpu, shot, appearance, "picture"),
            prepareGeometry(gpu, shot, rectangle),
          );
          const [compositor, colours] = [new Compositor(gpu, size), new ColourTarget(gpu.engine, size)];
          try {
            for (let n = 0; n < (wants.antialias ? SAMPLES.length : 1); n++) {
              const report = await compositor.addSample(shot, geometry, blending, n);
              for (const [id, cause] of report.inexact ?? []) found.set(id, cause);
              lacksSheets ||= report.lacksSheets;
            }
            await gpu.frame(() => colours.fill(() => compositor.resolve(blending, appearance)));
            gpu.buffers.sweep();
            onTile({
              rectangle,
              colours: await colours.read(),
              texels: wants.texels ? await compositor.read(shot) : null,
            });
          } finally {
            compositor.dispose();
            colours.dispose();
          }
        }
      }
      return { inexact: countByCause(found), lacksSheets };
    });
  }

  dispose(): void {
    this.isDisposed = true;
    void this.queue.then(() => this.gpu?.dispose());
  }

  /** The direct way, from the texels to the canvas. */
  private async drawOpaque(gpu: Gpu, shown: Shown, fills: boolean, before: Shot | null): Promise<void> {
    const { shot, appearance } = shown;
    const [shade, geometry] = await together(
      prepareShading(gpu, shot, appearance, "canvas"),
      fills ? prepareGeometry(gpu, shot, wholeOf(shot)) : null,
    );
    const start = performance.now();
    let isWhole = false;
    const inexact = await gpu.frame(() => {
      const compositor = this.compositorFor(gpu, shot);
      compositor.dropFront();
      if (geometry) isWhole = !compositor.backdrop.fill(compositor.opaque, geometry, shot, before);
      const reading = geometry?.readInexact();
      this.onCanvas(gpu, shown, () => shade(compositor.opaque, false));
      return reading;
    });
    if (geometry && !shot.isDraft) this.fillMs = Math.max(isWhole ? 0 : this.fillMs, performance.now() - start);
    shown.geometry ??= geometry;
    if (inexact) this.report = { ...this.report, inexact: countByCause(await inexact()) };
  }

  private async drawBlended(gpu: Gpu, shown: Shown, fills: boolean): Promise<void> {
    const { shot, appearance } = shown;
    const [blending, geometry] = await together(
      prepareBlending(gpu, shot, appearance, "canvas"),
      shown.geometry ?? prepareGeometry(gpu, shot, wholeOf(shot)),
    );
    const [compositor, start] = [this.compositorFor(gpu, shot), performance.now()];
    compositor.backdrop.drop();
    const { inexact, ...report } = await compositor.addSample(shot, geometry, blending, 0, { fills });
    await gpu.frame(() => this.onCanvas(gpu, shown, () => compositor.resolve(blending, appearance)));
    if (!shot.isDraft) this.fillMs = performance.now() - start;
    Object.assign(shown, { geometry, samples: 1 });
    this.report = { ...report, inexact: inexact ? countByCause(inexact) : this.report.inexact };
  }

  private compositorFor(gpu: Gpu, { lens: { width, height } }: Shot): Compositor {
    if (this.compositor?.size.width === width && this.compositor.size.height === height) return this.compositor;
    this.compositor?.dispose();
    return (this.compositor = new Compositor(gpu, { width, height }));
  }

  private onCanvas({ engine }: Gpu, { shot, appearance }: Shown, draw: () => void): void {
    const [r, g, b] = appearance.background ?? [1, 1, 1];
    engine.setSize(shot.lens.width, shot.lens.height);
    engine.restoreDefaultFramebuffer();
    engine.setViewport({ x: 0, y: 0, width: 1, height: 1 });
    engine.clear({ r, g, b, a: 1 }, true, false);
    draw();
  }

  private async device(): Promise<Gpu> {
    if (this.gpu && !this.gpu.isLost) return this.gpu;
    this.gpu?.dispose();
    this.gpu = this.compositor = this.shown = null;
    return (this.gpu = await Gpu.create(this.canvas, this.listener));
  }

  private inTurn<Result>(task: (gpu: Gpu) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(async () => {
      if (this.isDisposed) throw new Error("The viewer is closed.");
      const gpu = await this.device();
      return gpu.whileAlive(task(gpu)).catch(async (error: unknown) => {
        if (!gpu.isLost) throw error;
        return task(await this.device());
      });
    });
    this.queue = result.catch(() => {});
    return result;
  }
}
