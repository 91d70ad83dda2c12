import { messageOf } from "../core/errors";
import { lensOf, type Lens } from "../core/view/camera";
import type { LayeredView } from "../core/view/layers";
import type { Camera } from "../core/view/schema";
import { Drafting } from "./drafting";
import type { Appearance } from "./passes/shading";
import type { Renderer } from "./renderer";
import { draftOf } from "./scene/draft";
import type { SceneLoader } from "./scene/loader";
import { CoalescedTask, paced } from "./scene/pacing";
import { standInFor } from "./scene/rehearsal";

/** The largest texture side that every device allows. */
const MAX_CANVAS_SIDE = 8192;

export interface DrawingHost {
  /** Asked as each frame begins. `isHurried` says that the camera is about to move again. */
  subject(): {
    loader: SceneLoader | null;
    view: LayeredView;
    camera: Camera;
    appearance: Appearance;
    isHurried: boolean;
  };
  /** `isFinal` is false for a draft, and when another frame has been asked for meanwhile. */
  onFrame(isFinal: boolean): void;
  redraw(): void;
}

/** Keeps the canvas up with the viewer, one frame at a time. */
export class CanvasDrawing {
  /** That of the picture on the canvas, in CSS pixels, which overlays must match. */
  lens: Lens | null = null;
  error: string | null = null;
  readonly frames = new CoalescedTask(() => this.draw());
  readonly drafting: Drafting;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly renderer: Renderer,
    private readonly host: DrawingHost,
  ) {
    this.drafting = new Drafting(canvas, host.redraw);
  }

  /** Until the exact picture is there. */
  get isBusy(): boolean {
    return this.frames.isBusy || this.drafting.isActive;
  }

  /** Replaces a draft at once. A camera that goes on moving is not waited for. */
  async exactFrame(): Promise<void> {
    this.drafting.rest();
    if (this.frames.isSuperseded) await this.frames.next();
  }

  private async draw(): Promise<void> {
    const { renderer, drafting } = this;
    const { loader, view, camera, appearance, isHurried } = this.host.subject();
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth === 0 || clientHeight === 0) return drafting.cancel();
    const made = loader?.scene;
    const scene = made?.items.length === 0 && loader?.isLoading ? standInFor(made) : made;
    const pixelRatio = Math.min(devicePixelRatio, MAX_CANVAS_SIDE / Math.max(clientWidth, clientHeight));
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.max(1, Math.round(side * pixelRatio)));
    const [start, lens] = [performance.now(), lensOf(camera, width, height)];
    const isDraft = drafting.begin(lens, isHurried, renderer.fillMs);
    try {
      const shot = scene?.items.length ? { scene, view, lens, pixelRatio } : null;
      if (shot) await renderer.draw(isDraft ? await paced(draftOf(shot, camera)) : shot, appearance);
      else await renderer.clear(appearance);
      [this.lens, this.error] = [lensOf(camera, clientWidth, clientHeight), null];
      if (loader && made?.items.length && !isDraft) loader.frameMs = performance.now() - start;
    } catch (error) {
      this.error = messageOf(error);
    }
    drafting.end(isDraft, renderer.fillMs);
    this.host.onFrame(!isDraft && !this.frames.isSuperseded);
  }
}
