import { messageOf } from "../../core/errors";
import type { LayeredView } from "../../core/view/layers";
import { isCalledOff } from "../data/answers";
import { Datasets } from "../data/datasets";
import type { DatasetSource, ViewerOptions } from "../types";
import { OverBudget, SceneBuilder, sceneKey } from "./builder";
import { withCopies } from "./copies";
import { CoalescedTask } from "./pacing";
import { isIngested, type Progress, type Scene } from "./scene";

/** A scene that takes longer than this is shown as it grows, and given up when the view moves on. */
const PATIENCE_MS = 400;
const FRAMES_BETWEEN_PARTIAL = 4;
const SLOW_FRAME_MS = 100;
const INGEST_POLL_MS = 500;
const RETRY_MS = 2000;
const DEFAULT_BUDGET = 2 ** 30;

const outlineOf = ({ index, box, planes, layers, faults }: Scene): string =>
  JSON.stringify([
    index.steps.length,
    box,
    planes,
    [...faults],
    layers.map(({ quantity, spans }) => [quantity, spans]),
  ]);

/** For one view. */
const looksAlike = (a: Scene, b: Scene): boolean =>
  outlineOf(a) === outlineOf(b) &&
  a.items.length === b.items.length &&
  a.items.every(({ part, field, formula }, n) => {
    const other = b.items[n];
    return part === other.part && field === other.field && formula === other.formula;
  });

/** Keeps a scene up with a view: through ingest that is still running, and through a server that comes and goes. */
export class SceneLoader {
  readonly datasets: Datasets;
  scene: Scene | null = null;
  progress = { done: 0, total: 0 };
  error: string | null = null;
  /** How long the last picture took to draw. */
  frameMs = 0;
  private readonly builder: SceneBuilder;
  private readonly loading = new CoalescedTask(() => this.load());
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastStep: number;
  private shownKey = "";

  constructor(
    source: DatasetSource,
    { memoryBudget = DEFAULT_BUDGET, datasets }: ViewerOptions,
    public view: LayeredView,
    private readonly onChange: () => void,
  ) {
    this.datasets = new Datasets(source, memoryBudget / 2, datasets, onChange);
    this.builder = new SceneBuilder(this.datasets, memoryBudget / 2);
    this.lastStep = view.step - 1;
    this.loading.request();
  }

  get isLoading(): boolean {
    return this.loading.isBusy;
  }

  /** Whether the scene is still that of an earlier view. */
  get isStale(): boolean {
    return this.scene !== null && this.scene.view !== this.view && sceneKey(this.scene.view) !== sceneKey(this.view);
  }

  /** From 0 to 1, while the scene waits for work on the whole mesh. */
  get analysing(): number | null {
    const shares = this.isLoading ? this.datasets.all.flatMap(({ dataset }) => dataset.answers.progress ?? []) : [];
    return shares.length > 0 ? Math.max(...shares) : null;
  }

  get isBusy(): boolean {
    return this.isLoading || (this.error === null && this.scene !== null && !isIngested(this.scene));
  }

  /** Resolves when the present attempt has ended. */
  settled(): Promise<void> {
    return this.loading.settled();
  }

  setView(view: LayeredView): void {
    const isReframed = this.scene?.isLimited && JSON.stringify(view.camera) !== JSON.stringify(this.view.camera);
    const isChanged = isReframed || sceneKey(view) !== sceneKey(this.view);
    this.view = view;
    if (!isChanged) return;
    // What the new view still needs is asked for again, before its work is given up.
    for (const { dataset } of this.datasets.all) dataset.answers.callOff();
    this.loading.request();
  }

  compareWith(source: DatasetSource | null): void {
    this.datasets.compareWith(source);
    this.shownKey = "";
    this.loading.request();
  }

  close(): void {
    clearTimeout(this.timer);
    this.datasets.close();
  }

  private get isClosed(): boolean {
    return this.datasets.main.dataset.isClosed;
  }

  private async load(): Promise<void> {
    if (this.isClosed) return;
    clearTimeout(this.timer);
    const { view } = this;
    // A picture that is not yet whole costs a frame too, so slow frames make them rarer.
    const pause = () => Math.max(PATIENCE_MS, FRAMES_BETWEEN_PARTIAL * this.frameMs);
    const start = performance.now();
    const slowFrom = start + pause();
    let showFrom = slowFrom;
    const onProgress = ({ scene, done, total, isWaiting, isPreview }: Progress) => {
      const isSlow = performance.now() > slowFrom;
      this.progress = { done, total };
      const timeLeft = ((performance.now() - start) * (total - done)) / done;
      // Where even a preview is slow to draw, more of the surface would only keep the camera from moving.
      const keepsPreview = this.frameMs > SLOW_FRAME_MS && this.scene?.items.some(({ part }) => part.isPreview);
      const isWorthShowing = isPreview
        ? !this.scene?.items.length
        : done > 0 && performance.now() > showFrom && timeLeft > pause() && !keepsPreview;
      const isNews = isWaiting && (this.scene?.view !== view || performance.now() > showFrom);
      if (done < total && (!this.scene || isWorthShowing || isNews)) {
        this.scene = withCopies(scene());
        showFrom = performance.now() + pause();
      }
      this.onChange();
      return !this.isClosed && !(isSlow && done > 0 && this.loading.isSuperseded);
    };
    let again: number | null = null;
    try {
      const scene = await this.builder.build(view, onProgress);
      if (scene) this.finish(withCopies(scene), view);
      if (scene && !isIngested(scene)) again = INGEST_POLL_MS;
    } catch (error) {
      if (isCalledOff(error)) return this.loading.request();
      this.error = messageOf(error);
      if (error instanceof OverBudget) this.scene = withCopies(error.scene);
      else {
        again = RETRY_MS;
        for (const steps of this.datasets.all) steps.forget();
      }
    }
    if (this.isClosed) return;
    if (again !== null) this.timer = setTimeout(() => this.loading.request(), again);
    // Once this run is over, so that listeners see that it is.
    void this.loading.settled().then(this.onChange);
    this.onChange();
  }

  private finish(scene: Scene, view: LayeredView): void {
    const before = this.scene;
    // Polling during ingest must not redraw what has not changed.
    const isSame = before && this.shownKey === sceneKey(view) && looksAlike(before, scene);
    this.scene = isSame ? Object.assign(before, scene) : scene;
    this.shownKey = sceneKey(view);
    this.error = null;
    this.datasets.closeAllBut(view.layers.map(({ dataset }) => dataset));
    const { length } = scene.index.steps;
    if (length > 1 && view.step !== this.lastStep) {
      const step = (view.step + (view.step === this.lastStep - 1 ? length - 1 : 1)) % length;
      // A failure shows when that step is really asked for.
      this.builder.prefetch({ ...view, step }).catch(() => {});
    }
    this.lastStep = view.step;
  }
}
