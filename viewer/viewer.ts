import type { Manifest } from "../core/dataset/manifest";
import { add, boxCorners, subtract, type Vec3 } from "../core/vector";
import { fitted, lensOf, projectPoint, rayAt, type Lens } from "../core/view/camera";
import { legendOf } from "../core/view/legend";
import { parseColour } from "../core/view/palette";
import { defaultView, type Camera, type ElementPick, type View } from "../core/view/schema";
import { capture, toPng } from "./capture";
import type { StepData } from "./data/step-data";
import { Emitter } from "./events";
import { Inspector } from "./inspect/inspector";
import { occluded, placeAt, vertexNear, visibleRange } from "./inspect/screen";
import type { Look } from "./passes/shading";
import { Pointer } from "./pointer";
import { Renderer } from "./renderer";
import { sceneKey } from "./scene/builder";
import { messageOf } from "../core/errors";
import { SceneLoader } from "./scene/loader";
import { Rehearsal, standInFor } from "./scene/rehearsal";
import { CoalescedTask } from "./scene/pacing";
import type {
  DatasetSource,
  FitOptions,
  SnapshotOptions,
  Viewer,
  ViewerEvents,
  ViewerOptions,
  ViewerStatus,
} from "./types";

const DEFAULT_BUDGET = 2 ** 30;
const DEFAULT_DIRECTION: Vec3 = [1, -1.6, 0.9];
const DEFAULT_HIGHLIGHT = "#ff5c00";
/** The largest texture side that every device allows. */
const MAX_CANVAS_SIDE = 8192;

class CanvasViewer extends Emitter<ViewerEvents> implements Viewer {
  readonly renderer: Renderer;
  private view = defaultView();
  private loader: SceneLoader | null = null;
  private compared: DatasetSource | null = null;
  private readonly look: Look = { background: [1, 1, 1], highlights: [] };
  /** The user's own camera: during a gesture, and after it until the view brings another. */
  private moved: { camera: Camera; settled: boolean } | null = null;
  /** That of the picture on the canvas, which overlays must match. */
  private drawnLens: Lens | null = null;
  private drawError: string | null = null;
  private readonly pointer: Pointer | null;
  private readonly drawing = new CoalescedTask(() => this.draw());
  private readonly highlighting = new CoalescedTask(() => this.findHighlights());
  private readonly rehearsal = new Rehearsal((shot) => this.renderer.rehearse(shot));
  private readonly resizing = new ResizeObserver(() => this.redraw());
  /** The view has changed since the last frame, which waits for its scene. */
  private owesFrame = false;
  private lastManifest: Manifest | undefined;
  private lastScene: SceneLoader["scene"] = null;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly options: ViewerOptions,
  ) {
    super();
    this.renderer = new Renderer(canvas, {
      onLost: () => this.redraw(),
      // Later, so that no listener runs in the midst of a pass.
      onCompiling: () => queueMicrotask(this.report),
    });
    this.resizing.observe(canvas);
    this.pointer = options.interactive === false ? null : this.listen();
  }

  get status(): ViewerStatus {
    const { loader } = this;
    const scene = loader?.scene;
    return {
      index: scene?.index ?? null,
      manifest: scene?.manifest ?? null,
      legend: scene?.quantity ? legendOf(this.view, scene.index, scene.quantity) : null,
      loadedChunks: loader?.progress.done ?? 0,
      wantedChunks: loader?.progress.total ?? 0,
      busy: this.drawing.isBusy || this.highlighting.isBusy || (loader?.isBusy ?? false),
      compiling: this.renderer.isCompiling,
      inexact: this.renderer.inexact,
      error: loader?.error ?? this.drawError,
    };
  }

  get camera(): Camera {
    const normal = this.loader?.scene?.manifest.planeNormal;
    return (
      this.moved?.camera ??
      this.view.camera ??
      fitted(this.extent(), { from: normal ?? DEFAULT_DIRECTION, orthographic: Boolean(normal) })
    );
  }

  async open(source: DatasetSource | null): Promise<void> {
    this.loader?.close();
    this.moved = null;
    this.loader =
      source && new SceneLoader(source, this.options.memoryBudget ?? DEFAULT_BUDGET, this.view, () => this.follow());
    if (this.compared) this.loader?.compareWith(this.compared);
    this.redraw();
    await this.loader?.settled();
  }

  setView(view: View): void {
    const isChanged = (key: keyof View) => JSON.stringify(view[key]) !== JSON.stringify(this.view[key]);
    if (this.moved?.settled && isChanged("camera")) this.moved = null;
    if (isChanged("picks")) this.highlighting.request();
    const isAnyChanged = (Object.keys(view) as (keyof View)[]).some(isChanged);
    // The scene that is on its way will be drawn, and a frame of the old one would only hold it up.
    const canWait = this.loader !== null && !isChanged("camera") && sceneKey(view) !== sceneKey(this.view);
    this.view = view;
    this.loader?.setView(view);
    this.owesFrame ||= canWait;
    if (canWait) this.announce();
    else if (isAnyChanged) this.redraw();
  }

  setBackground(colour: string): void {
    this.look.background = parseColour(colour);
    this.redraw();
  }

  async idle(): Promise<void> {
    while (this.status.busy) {
      await new Promise<void>((resolve) => {
        const stop = this.on("status", () => (stop(), resolve()));
      });
    }
  }

  fitCamera({ points, from, up, fov = this.camera.fov }: FitOptions = {}): Camera {
    const { eye, target, ortho, up: upNow } = this.camera;
    const viewpoint = { from: from ?? subtract(eye, target), up: up ?? upNow, fov, orthographic: ortho !== null };
    return fitted(points ?? this.extent(), viewpoint);
  }

  project(point: Vec3) {
    const seen = projectPoint(this.drawnLens ?? this.lens(), point);
    return seen && { x: seen.x, y: seen.y };
  }

  ray(x: number, y: number) {
    const lens = this.lens();
    const { origin, direction } = rayAt(lens, x, y);
    return { origin: lens.convergence > 0 ? add(origin, direction, -1 / lens.convergence) : origin, direction };
  }

  occluded = (points: Vec3[]) => occluded(this.renderer, points);
  visibleRange = () => visibleRange(this.renderer);
  inspect = async (pick: ElementPick) => (await this.inspector())?.inspect(pick) ?? null;
  findElement = async (block: number, number: number) => (await this.inspector())?.findElement(block, number) ?? null;
  findVertex = async (number: number) => (await this.inspector())?.findVertex(number) ?? null;
  probe = async (point: Vec3) => (await this.inspector())?.probe(point) ?? null;

  async stepData(step?: number): Promise<StepData | null> {
    // Lookups by number need the whole step, which ingest may still be writing.
    if (!this.loader?.scene?.index.complete) await this.idle();
    const { loader, view } = this;
    return loader?.scene ? loader.steps.of(loader.scene.index, { ...view, step: step ?? view.step }) : null;
  }

  compareWith(source: DatasetSource | null): void {
    this.compared = source;
    this.loader?.compareWith(source);
  }

  async pickAt(x: number, y: number) {
    const found = await placeAt(this.renderer, x, y);
    if (!found) return null;
    const inspector = await this.inspector(found.shot.scene.step);
    const inspection = await inspector?.atPlace(found.place);
    if (!inspector || !inspection) return null;
    const vertex = vertexNear(found.shot, inspection);
    return (vertex && (await inspector.snapped(inspection, vertex))) ?? inspection;
  }

  async capture({ width, height, ...wants }: SnapshotOptions & { values?: boolean }) {
    await this.idle();
    const scene = this.loader?.scene;
    if (!scene || this.loader?.error) throw new Error(this.loader?.error ?? "No dataset is open.");
    // Lines keep the weight that they have on the canvas.
    const pixelRatio = Math.max(1, height / (this.canvas.clientHeight || 1080));
    const shot = { scene, view: this.view, lens: lensOf(this.camera, width, height), pixelRatio };
    return capture(this.renderer, shot, this.look, wants);
  }

  async snapshot(options: SnapshotOptions): Promise<Blob> {
    return toPng(await this.capture(options), options.width, options.height);
  }

  dispose(): void {
    this.resizing.disconnect();
    this.rehearsal.cancel();
    this.pointer?.detach();
    this.loader?.close();
    this.loader = null;
    this.renderer.dispose();
  }

  private lens = (): Lens => lensOf(this.camera, this.canvas.clientWidth || 1, this.canvas.clientHeight || 1);

  private extent(): Vec3[] {
    return boxCorners(this.loader?.scene?.manifest.box ?? { min: [0, 0, 0], max: [1, 1, 1] });
  }

  private async inspector(shown = this.loader?.scene?.step): Promise<Inspector | null> {
    const step = shown?.manifest.nodeLocator.length ? shown : await this.stepData();
    return step && new Inspector(step);
  }

  private report = (): void => {
    this.rehearseSoon();
    this.emit("status", this.status);
  };

  private follow(): void {
    const scene = this.loader?.scene ?? null;
    if (scene?.manifest !== this.lastManifest) this.highlighting.request();
    this.lastManifest = scene?.manifest;
    if (scene !== this.lastScene || (this.owesFrame && !this.loader?.isLoading)) this.drawing.request();
    this.lastScene = scene;
    this.announce();
  }

  /** Only at rest, or it would hold up a picture that someone waits for. */
  private rehearseSoon(): void {
    const scene = this.loader?.scene;
    if (!scene || !this.pointer || this.loader?.isLoading || this.drawing.isBusy) this.rehearsal.cancel();
    else this.rehearsal.after({ scene, view: this.view, lens: this.lens(), pixelRatio: 1 });
  }

  private redraw(): void {
    this.drawing.request();
    this.announce();
  }

  /** Tells the status now, and again when what has been asked for is done. */
  private announce(): void {
    this.report();
    void Promise.all([this.drawing.settled(), this.highlighting.settled()]).then(this.report);
  }

  private async draw(): Promise<void> {
    this.owesFrame = false;
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    const made = this.loader?.scene;
    const scene = made?.items.length === 0 && this.loader?.isLoading ? standInFor(made, this.view) : made;
    const pixelRatio = Math.min(devicePixelRatio, MAX_CANVAS_SIDE / Math.max(clientWidth, clientHeight));
    const [width, height] = [clientWidth, clientHeight].map((side) => Math.max(1, Math.round(side * pixelRatio)));
    const [cssLens, lens] = [this.lens(), lensOf(this.camera, width, height)];
    const start = performance.now();
    try {
      await (scene?.items.length
        ? this.renderer.draw({ scene, view: this.view, lens, pixelRatio }, this.look)
        : this.renderer.clear(this.look));
      [this.drawnLens, this.drawError] = [cssLens, null];
      if (this.loader && made?.items.length) this.loader.frameMs = performance.now() - start;
    } catch (error) {
      this.drawError = messageOf(error);
    }
    this.emit("frame", undefined);
    if (!this.drawing.isSuperseded) this.pointer?.refresh();
  }

  private async findHighlights(): Promise<void> {
    const scene = this.loader?.scene;
    const inspector = scene && new Inspector(scene.step);
    const found = Object.values(this.view.picks).map(async (pick) => {
      const id = await inspector?.idOf(pick).catch(() => null);
      return typeof id === "number" ? [{ id, colour: pick.colour ?? DEFAULT_HIGHLIGHT }] : [];
    });
    const highlights = (await Promise.all(found)).flat();
    if (JSON.stringify(highlights) === JSON.stringify(this.look.highlights)) return;
    this.look.highlights = highlights;
    this.redraw();
  }

  private move(camera: Camera, settled: boolean): void {
    this.moved = { camera, settled };
    this.emit("camera", this.moved);
    this.redraw();
  }

  private listen(): Pointer {
    return new Pointer(this.canvas, this.renderer, {
      camera: () => this.camera,
      move: (camera, settled) => this.move(camera, settled),
      pick: async (x, y) => this.emit("pick", await this.pickAt(x, y)),
      hover: (hover) => this.emit("hover", hover),
      fail: (error) => {
        this.drawError = messageOf(error);
        this.report();
      },
    });
  }
}

/** Rejects where there is no WebGPU; `webGpuProblem` says why. */
export async function createViewer(canvas: HTMLCanvasElement, options: ViewerOptions = {}): Promise<Viewer> {
  const viewer = new CanvasViewer(canvas, options);
  await viewer.renderer.start().catch((error: unknown) => {
    viewer.dispose();
    throw new Error(messageOf(error));
  });
  return viewer;
}
