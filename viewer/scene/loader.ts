import { messageOf } from "../../core/errors";
import type { View } from "../../core/view/schema";
import { Dataset } from "../data/dataset";
import { Steps } from "../data/steps";
import type { DatasetSource } from "../types";
import { OverBudget, SceneBuilder, sceneKey, type Progress } from "./builder";
import { CoalescedTask } from "./pacing";
import type { Scene } from "./scene";

/** A scene that takes longer than this is shown as it grows, and given up when the view moves on. */
const PATIENCE_MS = 400;
const FRAMES_BETWEEN_PARTIAL = 4;
const INGEST_POLL_MS = 500;
const RETRY_MS = 2000;

/** For one view. The steps together set the colour scale. */
const looksAlike = (a: Scene, b: Scene): boolean =>
  a.index.steps.length === b.index.steps.length &&
  JSON.stringify([a.manifest.box, a.quantity, a.planes]) === JSON.stringify([b.manifest.box, b.quantity, b.planes]) &&
  a.items.length === b.items.length &&
  a.items.every(({ part, field, formula }, n) => {
    const other = b.items[n];
    return part === other.part && field === other.field && formula === other.formula;
  });

/** Keeps a scene up with a view: through ingest that is still running, and through a server that comes and goes. */
export class SceneLoader {
  readonly steps: Steps;
  private readonly dataset: Dataset;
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
    private readonly budget: number,
    private view: View,
    private readonly onChange: () => void,
  ) {
    this.dataset = new Dataset(source, budget / 2);
    this.steps = new Steps(this.dataset);
    this.builder = new SceneBuilder(this.steps, budget / 2);
    this.lastStep = view.step - 1;
    this.loading.request();
  }

  get isLoading(): boolean {
    return this.loading.isBusy;
  }

  get isBusy(): boolean {
    return this.isLoading || (this.error === null && this.scene?.index.complete === false);
  }

  /** Resolves when the present attempt has ended. */
  settled(): Promise<void> {
    return this.loading.settled();
  }

  setView(view: View): void {
    const isChanged = sceneKey(view) !== sceneKey(this.view);
    this.view = view;
    if (isChanged) this.loading.request();
  }

  compareWith(source: DatasetSource | null): void {
    this.steps.compared?.close();
    this.steps.compared = source && new Dataset(source, this.budget / 4);
    this.shownKey = "";
    this.loading.request();
  }

  close(): void {
    this.steps.compared?.close();
    clearTimeout(this.timer);
    this.dataset.close();
  }

  private async load(): Promise<void> {
    if (this.dataset.isClosed) return;
    clearTimeout(this.timer);
    const { view } = this;
    // A picture that is not yet whole costs a frame too, so slow frames make them rarer.
    const pause = () => Math.max(PATIENCE_MS, FRAMES_BETWEEN_PARTIAL * this.frameMs);
    const start = performance.now();
    const slowFrom = start + pause();
    let showFrom = slowFrom;
    const onProgress = ({ scene, done, total }: Progress) => {
      const isSlow = performance.now() > slowFrom;
      this.progress = { done, total };
      const timeLeft = ((performance.now() - start) * (total - done)) / done;
      const isWorthShowing = done > 0 && performance.now() > showFrom && timeLeft > pause();
      if (done < total && (!this.scene || isWorthShowing)) {
        this.scene = scene();
        showFrom = performance.now() + pause();
      }
      this.onChange();
      return !this.dataset.isClosed && !(isSlow && done > 0 && this.loading.isSuperseded);
    };
    let again: number | null = null;
    try {
      const scene = await this.builder.build(view, onProgress);
      if (scene) this.finish(scene, view);
      if (scene && !scene.index.complete) again = INGEST_POLL_MS;
    } catch (error) {
      this.error = messageOf(error);
      if (error instanceof OverBudget) this.scene = error.scene;
      else again = RETRY_MS;
    }
    if (this.dataset.isClosed) return;
    if (again !== null) this.timer = setTimeout(() => this.loading.request(), again);
    // Once this run is over, so that listeners see that it is.
    void this.loading.settled().then(this.onChange);
    this.onChange();
  }

  private finish(scene: Scene, view: View): void {
    const before = this.scene;
    // Polling during ingest must not redraw what has not changed.
    const isSame = before && this.shownKey === sceneKey(view) && looksAlike(before, scene);
    this.scene = isSame ? Object.assign(before, scene) : scene;
    this.shownKey = sceneKey(view);
    this.error = null;
    const { length } = scene.index.steps;
    if (length > 1 && view.step !== this.lastStep) {
      const step = (view.step + (view.step === this.lastStep - 1 ? length - 1 : 1)) % length;
      // A failure shows when that step is really asked for.
      this.builder.prefetch({ ...view, step }).catch(() => {});
    }
    this.lastStep = view.step;
  }
}
