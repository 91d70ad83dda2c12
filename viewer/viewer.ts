import type { Manifest } from "../core/dataset/manifest";
import { messageOf } from "../core/errors";
import { unionOf } from "../core/mesh/field-summary";
import { add, boxCorners, dot, subtract, type Vec3 } from "../core/vector";
import { defaultDirection, fitted, lensOf, projectPoint, rayAt, type Lens } from "../core/view/camera";
import { toLayered, type LayeredView } from "../core/view/layers";
import { parseColour } from "../core/view/palette";
import { defaultView, type Camera, type ElementPick, type View } from "../core/view/schema";
import { pinnedTexts } from "./analysis/integrals";
import { CanvasDrawing } from "./canvas-drawing";
import type { StepData } from "./data/step-data";
import { Emitter } from "./events";
import { capture, toPng } from "./export/capture";
import { rangeOnLayers, visibleBox } from "./inspect/extent";
import { Inspector } from "./inspect/inspector";
import { highlightsOf, pickAt, stepOf } from "./inspect/picks";
import { occluded, visibleRange } from "./inspect/screen";
import type { Appearance } from "./passes/shading";
import { Pointer } from "./pointer";
import { questionsOf } from "./questions";
import { Renderer } from "./renderer";
import { sceneKey } from "./scene/builder";
import { drawnView } from "./scene/drawn-view";
import { layerStatus } from "./scene/layer-status";
import { SceneLoader } from "./scene/loader";
import { CoalescedTask, paced } from "./scene/pacing";
import { Rehearsal } from "./scene/rehearsal";
import { usesIn } from "./scene/resolve";
import { Smoothing } from "./smoothing";
import type {
  CaptureOptions,
  DatasetSource,
  FitOptions,
  HoveredReferences,
  Questions,
  SnapshotOptions,
  Viewer,
  ViewerEvents,
  ViewerOptions,
  ViewerStatus,
} from "./types";

class CanvasViewer extends Emitter<ViewerEvents> implements Omit<Viewer, keyof Questions> {
  readonly renderer: Renderer;
  readonly questions = questionsOf(() => ({ steps: this.loader?.datasets.main, view: this.view }));
  private given = toLayered(defaultView());
  private view = this.given;
  private loader: SceneLoader | null = null;
  private compared: DatasetSource | null = null;
  private appearance: Appearance = { background: [1, 1, 1], highlights: [], hovered: null };
  /** The user's own camera: during a gesture, and after it until the view brings another. */
  private moved: { camera: Camera; settled: boolean } | null = null;
  private readonly pointer: Pointer | null;
  private readonly drawing: CanvasDrawing;
  private readonly highlighting = new CoalescedTask(() => this.findHighlights());
  private readonly rehearsal = new Rehearsal((shot) => this.renderer.rehearse(shot));
  private readonly smoothing: Smoothing;
  /** The camera has changed during a frame, as it does when a presenter moves it. */
  private isOutrun = false;
  private readonly resizing = new ResizeObserver(() => this.redraw());
  /** The view has changed since the last frame, which waits for its scene. */
  private owesFrame = false;
  private measurements = 0;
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
    this.drawing = new CanvasDrawing(canvas, this.renderer, {
      subject: () => this.nextFrame(),
      onFrame: (isFinal) => {
        this.emit("frame", undefined);
        if (isFinal) this.pointer?.refresh();
      },
      redraw: () => this.redraw(),
    });
    this.smoothing = new Smoothing(this.renderer, this.report);
    this.resizing.observe(canvas);
    this.pointer = options.interactive === false ? null : this.listen();
  }

  get status(): ViewerStatus {
    const { loader } = this;
    const scene = loader?.scene;
    const { inexact, isBlank, lacksSheets } = this.renderer.report;
    return {
      index: scene?.index ?? null,
      manifest: scene?.manifest ?? null,
      ...(scene ? layerStatus(scene, this.view) : { layers: [], legends: [], legend: null }),
      staleStep: scene && loader.isStale ? scene.view.step : null,
      loadedChunks: loader?.progress.done ?? 0,
      wantedChunks: loader?.progress.total ?? 0,
      analysing: loader?.analysing ?? null,
      busy: this.isBusy,
      isSmooth: this.smoothing.isDone,
      isBlank: !this.isBusy && (isBlank || scene?.items.length === 0),
      compiling: this.renderer.isCompiling,
      isCoarse: scene?.isCoarse ?? false,
      ...{ inexact, lacksSheets },
      error: loader?.error ?? this.drawing.error,
    };
  }

  get camera(): Camera {
    const normal = this.loader?.scene?.manifest.planeNormal ?? null;
    return this.moved?.camera ?? this.view.camera ?? fitted(this.extent(), defaultDirection(normal, this.view.upAxis));
  }

  async open(source: DatasetSource | null): Promise<void> {
    this.loader?.close();
    this.moved = null;
    this.loader = source && new SceneLoader(source, this.options, this.view, () => this.follow());
    if (this.compared) this.loader?.compareWith(this.compared);
    this.redraw();
    await this.loader?.settled();
  }

  setView(given: View | LayeredView): void {
    this.given = toLayered(given);
    const view = drawnView(this.given, this.loader?.scene ?? null);
    const isChanged = (key: keyof LayeredView) => JSON.stringify(view[key]) !== JSON.stringify(this.view[key]);
    if (this.moved?.settled && isChanged("camera")) this.moved = null;
    this.isOutrun ||= this.drawing.frames.isBusy && isChanged("camera") && this.view.camera !== null;
    if (isChanged("picks")) this.highlighting.request();
    const isAnyChanged = (Object.keys(view) as (keyof LayeredView)[]).some(isChanged);
    // The scene that is on its way will be drawn, and a frame of the old one would only hold it up.
    const canWait = this.loader !== null && !isChanged("camera") && sceneKey(view) !== sceneKey(this.view);
    this.view = view;
    this.updateLoader();
    this.owesFrame ||= canWait;
    if (canWait) this.announce();
    else if (isAnyChanged) this.redraw();
  }

  setBackground(colour: string): void {
    this.restyle({ background: parseColour(colour) });
  }

  hoverReferences(hovered: HoveredReferences | null): void {
    this.restyle({ hovered });
  }

  async idle(): Promise<void> {
    while (this.isBusy) {
      await new Promise<void>((resolve) => {
        const stop = this.on("status", () => (stop(), resolve()));
      });
    }
  }

  fitCamera({ points, from, up, fov = this.camera.fov }: FitOptions = {}): Camera {
    const { eye, target, ortho, up: upNow } = this.camera;
    const direction = { from: from ?? subtract(eye, target), up: up ?? upNow, fov, orthographic: ortho !== null };
    return fitted(points ?? this.extent(), direction);
  }

  project(point: Vec3) {
    const seen = projectPoint(this.drawing.lens ?? this.lens(), point);
    return seen && { x: seen.x, y: seen.y };
  }

  ray(x: number, y: number) {
    const lens = this.lens();
    const { origin, direction } = rayAt(lens, x, y);
    return { origin: lens.convergence > 0 ? add(origin, direction, -1 / lens.convergence) : origin, direction };
  }

  occluded = (points: Vec3[]) => occluded(this.renderer, points);
  inspect = async (pick: ElementPick) => (await this.inspector(pick.dataset))?.inspect(pick) ?? null;
  findElement = async (block: number, number: number) => (await this.inspector())?.findElement(block, number) ?? null;
  findVertex = async (number: number) => (await this.inspector())?.findVertex(number) ?? null;
  probe = async (point: Vec3) => (await this.inspector())?.probe(point) ?? null;

  async pickAt(x: number, y: number) {
    const [{ width, height }, drawn] = [this.lens(), this.drawing.lens];
    // Just after a panel has folded, the picture is still of the old size, in which the place is another.
    if (drawn && (drawn.width !== width || drawn.height !== height)) this.redraw();
    await this.drawing.exactFrame();
    return pickAt(this.renderer, [x, y], (dataset, shown) => this.inspector(dataset, shown));
  }

  async visibleRange(title = this.status.legend?.title) {
    await this.drawing.exactFrame();
    return title === undefined ? null : visibleRange(this.renderer, title);
  }

  async layersRange(title = this.status.legend?.title) {
    const scene = this.loader?.scene;
    if (!scene || title === undefined) return null;
    // The pixels add what the samples miss, such as a curved isosurface.
    return unionOf(await paced(rangeOnLayers(scene, this.view, title)), await this.visibleRange(title));
  }

  async visibleBox() {
    this.measurements++;
    this.report();
    try {
      await this.loader?.settled();
      return this.loader?.scene ? await paced(visibleBox(this.loader.scene, this.view)) : null;
    } finally {
      // Whoever asked is about to move the camera, and the old picture must not pass for the final one meanwhile.
      setTimeout(() => (this.measurements--, this.report()));
    }
  }

  async stepData(step?: number): Promise<StepData | null> {
    // Lookups by number need the whole step, which ingest may still be writing.
    if (!this.loader?.scene?.index.complete) await this.idle();
    const { loader, view } = this;
    if (!loader?.scene) return null;
    const uses = {
      ...usesIn(view, null),
      ...(step !== undefined && step !== view.step && { levelled: [], ranged: [] }),
    };
    return loader.datasets.main.of(loader.scene.index, { ...view, step: step ?? view.step }, uses);
  }

  compareWith(source: DatasetSource | null): void {
    this.compared = source;
    this.loader?.compareWith(source);
  }

  async capture(options: CaptureOptions) {
    const { width, height } = options;
    await this.idle();
    const scene = this.loader?.scene;
    if (!scene || this.loader?.error) throw new Error(this.loader?.error ?? "No dataset is open.");
    // Lines keep the weight that they have on the canvas.
    const pixelRatio = Math.max(1, height / (this.canvas.clientHeight || 1080));
    const shot = { scene, view: this.view, lens: lensOf(this.camera, width, height), pixelRatio };
    const notes = [
      ...(options.integrals ? await pinnedTexts(this.questions, this.view) : []),
      ...(options.notes ?? []),
    ];
    return capture(this.renderer, shot, this.appearance, { ...options, notes });
  }

  async snapshot(options: SnapshotOptions): Promise<Blob> {
    return toPng(await this.capture(options), options.width, options.height);
  }

  dispose(): void {
    this.resizing.disconnect();
    this.rehearsal.cancel();
    this.smoothing.reset();
    this.drawing.drafting.cancel();
    this.pointer?.detach();
    this.loader?.close();
    this.loader = null;
    this.renderer.dispose();
  }

  private get isBusy(): boolean {
    return this.measurements > 0 || this.drawing.isBusy || this.highlighting.isBusy || (this.loader?.isBusy ?? false);
  }

  private lens = (): Lens => lensOf(this.camera, this.canvas.clientWidth || 1, this.canvas.clientHeight || 1);

  private extent(): Vec3[] {
    return boxCorners(this.loader?.scene?.box ?? { min: [0, 0, 0], max: [1, 1, 1] });
  }

  private async inspector(dataset?: string, shown?: StepData): Promise<Inspector | null> {
    const stepNow = () => (this.loader?.scene ? stepOf(this.loader.scene, dataset) : undefined);
    let step = shown ?? stepNow() ?? null;
    // Lookups by number need the whole step, which ingest may still be writing.
    if (!step?.manifest.nodeLocator.length)
      step = dataset === undefined ? await this.stepData() : await this.idle().then(() => stepNow() ?? null);
    return step && new Inspector(step);
  }

  private report = (): void => {
    this.rehearseSoon();
    if (this.isBusy) this.smoothing.reset();
    else if (this.loader?.scene && this.options.antialias !== false) this.smoothing.start(this.loader.frameMs);
    this.emit("status", this.status);
  };

  /** Arrows are laid out for the camera, but not again in the midst of a gesture. */
  private updateLoader(): void {
    const { loader, moved, view } = this;
    loader?.setView({
      ...view,
      camera: moved?.settled === false ? loader.view.camera : (moved?.camera ?? view.camera),
    });
  }

  private restyle(change: Partial<Appearance>): void {
    const appearance = { ...this.appearance, ...change };
    if (JSON.stringify(appearance) === JSON.stringify(this.appearance)) return;
    this.appearance = appearance;
    this.redraw();
  }

  private follow(): void {
    const scene = this.loader?.scene ?? null;
    if (scene?.manifest !== this.lastManifest) {
      this.lastManifest = scene?.manifest;
      this.highlighting.request();
      if (scene) this.setView(this.given);
    }
    if (scene !== this.lastScene || (this.owesFrame && !this.loader?.isLoading)) this.drawing.frames.request();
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
    this.drawing.frames.request();
    this.announce();
  }

  /** Tells the status now, and again when what has been asked for is done. */
  private announce(): void {
    this.report();
    void Promise.all([this.drawing.frames.settled(), this.highlighting.settled()]).then(this.report);
  }

  private nextFrame() {
    const { loader, view, camera, appearance } = this;
    const isHurried = this.pointer !== null && (this.moved?.settled === false || this.isOutrun);
    this.owesFrame = this.isOutrun = false;
    return { loader, view, camera, appearance, isHurried };
  }

  private async findHighlights(): Promise<void> {
    const scene = this.loader?.scene;
    this.restyle({ highlights: scene ? await highlightsOf(scene, Object.values(this.view.picks)) : [] });
  }

  private move(camera: Camera, settled: boolean): void {
    this.moved = { camera, settled };
    if (settled) this.drawing.drafting.cancel();
    this.updateLoader();
    this.emit("camera", this.moved);
    this.redraw();
  }

  private listen(): Pointer {
    return new Pointer(this.canvas, this.renderer, {
      camera: () => this.camera,
      upAxis: () => this.view.upAxis,
      isFaceOn: () => {
        const { planeNormal, slabNormal } = this.loader?.scene?.manifest ?? {};
        return Math.abs(dot(planeNormal ?? slabNormal ?? [0, 0, 0], this.lens().forward)) > 0.9999;
      },
      move: (camera, settled) => this.move(camera, settled),
      pick: async (x, y) => this.emit("pick", await this.pickAt(x, y)),
      hover: (hover) => this.emit("hover", hover),
      fail: (error) => {
        this.drawing.error = messageOf(error);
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
  return Object.assign(viewer, viewer.questions);
}
