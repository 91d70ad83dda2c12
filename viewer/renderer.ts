import { ALL_EXACT, countByCause, type InexactCounts } from "../core/inexact";
import { Gpu, type GpuListener } from "./gpu/gpu";
import { ColourTarget, TexelTarget, type Rectangle } from "./gpu/targets";
import type { Texels } from "./gpu/texel";
import { footprintOf } from "./passes/footprint";
import type { Shot } from "./passes/frame";
import { compileAhead, geometryKey, prepareGeometry } from "./passes/geometry";
import type { InexactElements } from "./passes/inexact";
import { prepareShading, type Look } from "./passes/shading";
import { together } from "./passes/together";

/** Large pictures are drawn in tiles of this size, which every device can hold. */
const TILE = 2048;

export interface Tile {
  rectangle: Rectangle;
  colours: Uint8Array;
  texels: Texels | null;
}

/** Draws shots on a canvas or off it, and reads them back. It takes one request at a time, and outlives its device. */
export class Renderer {
  /** Of the picture on the canvas. */
  inexact = ALL_EXACT;
  private gpu: Gpu | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private target: TexelTarget | null = null;
  /** The shot whose texels the target holds. */
  private shown: Shot | null = null;
  private isDisposed = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly listener: GpuListener,
  ) {}

  /** Whether a picture waits for a shader. */
  get isCompiling(): boolean {
    return this.gpu?.isCompiling ?? false;
  }

  start(): Promise<void> {
    return this.inTurn(async () => {});
  }

  draw(shot: Shot, look: Look): Promise<void> {
    return this.inTurn(async (gpu) => {
      const { engine } = gpu;
      const size = { width: shot.lens.width, height: shot.lens.height };
      const isCurrent = this.shown?.scene === shot.scene && geometryKey(this.shown) === geometryKey(shot);
      this.shown = null;
      const [shade, fill] = await together(
        prepareShading(gpu, shot, look, "canvas"),
        isCurrent ? null : prepareGeometry(gpu, shot, { x: 0, y: 0, ...size }),
      );
      const inexact = await gpu.frame(() => {
        if (this.target?.size.width !== size.width || this.target.size.height !== size.height) {
          this.target?.dispose();
          this.target = new TexelTarget(engine, size);
        }
        engine.setSize(size.width, size.height);
        const filled = fill?.(this.target);
        engine.restoreDefaultFramebuffer();
        engine.setViewport({ x: 0, y: 0, width: 1, height: 1 });
        const [r, g, b] = look.background;
        engine.clear({ r, g, b, a: 1 }, true, false);
        // A software GPU takes as long to shade the background as the model.
        const used = footprintOf(shot);
        if (used) engine.enableScissor(used.x, used.y, used.width, used.height);
        shade(this.target);
        engine.disableScissor();
        if (fill) gpu.buffers.sweep();
        return filled;
      });
      if (inexact) this.inexact = countByCause(await inexact());
      this.shown = shot;
    });
  }

  /** Draws a shot on one pixel that nobody sees, since some drivers finish a shader only when it first draws. */
  async rehearse(shot: Shot): Promise<void> {
    const pixel = { x: 0, y: 0, width: 1, height: 1 };
    // Awaited outside the queue, so that pictures are drawn meanwhile.
    await Promise.all(await this.inTurn(async (gpu) => compileAhead(gpu, shot)));
    await this.inTurn(async (gpu) => {
      // The mesh may have been closed meanwhile, and nothing would free its buffers again.
      if (this.shown?.scene.manifest.digest !== shot.scene.manifest.digest) return;
      const fill = await prepareGeometry(gpu, shot, pixel);
      const texels = new TexelTarget(gpu.engine, pixel);
      await gpu.frame(() => fill(texels)).finally(() => texels.dispose());
    });
  }

  /** Shows the background alone, and frees every buffer. */
  clear({ background: [r, g, b] }: Look): Promise<void> {
    return this.inTurn((gpu) =>
      gpu.frame(() => {
        [this.shown, this.inexact] = [null, ALL_EXACT];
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
      const { shown: shot, target } = this;
      if (!shot || !target) return null;
      return { shot, texels: await Promise.all(where(shot).map((rectangle) => rectangle && target.read(rectangle))) };
    });
  }

  /** Draws a shot of any size off the screen, with the same passes. */
  capture(shot: Shot, look: Look, withTexels: boolean, onTile: (tile: Tile) => void): Promise<InexactCounts> {
    return this.inTurn(async (gpu) => {
      const { width, height } = shot.lens;
      const found: InexactElements = new Map();
      for (let y = 0; y < height; y += TILE) {
        for (let x = 0; x < width; x += TILE) {
          const size = { width: Math.min(TILE, width - x), height: Math.min(TILE, height - y) };
          const rectangle = { x, y, ...size };
          const [shade, fill] = await together(
            prepareShading(gpu, shot, look, "picture"),
            prepareGeometry(gpu, shot, rectangle),
          );
          const [texels, colours] = [new TexelTarget(gpu.engine, size), new ColourTarget(gpu.engine, size)];
          try {
            const inexact = await gpu.frame(() => {
              const filled = fill(texels);
              colours.fill(() => shade(texels));
              gpu.buffers.sweep();
              return filled;
            });
            for (const [id, cause] of await inexact()) found.set(id, cause);
            onTile({ rectangle, colours: await colours.read(), texels: withTexels ? await texels.read() : null });
          } finally {
            texels.dispose();
            colours.dispose();
          }
        }
      }
      return countByCause(found);
    });
  }

  dispose(): void {
    this.isDisposed = true;
    void this.queue.then(() => this.gpu?.dispose());
  }

  private async device(): Promise<Gpu> {
    if (this.gpu && !this.gpu.isLost) return this.gpu;
    this.gpu?.dispose();
    this.gpu = this.target = this.shown = null;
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
