import type { Renderer } from "./renderer";

const REST_MS = 200;
/** A sample takes as long as a frame, and holds up the next one. So the slower they are, the longer the rest. */
const REST_FRAMES = 2;

/** Anti-aliases the picture on the canvas once it has rested. */
export class Smoothing {
  /** Whether the picture on the canvas has all its samples. */
  isDone = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly onProgress: () => void,
  ) {}

  /** Does nothing while it is under way or done. */
  start(frameMs: number): void {
    if (this.timer !== undefined) return;
    const timer = (this.timer = setTimeout(
      () => void this.run(() => this.timer === timer),
      Math.max(REST_MS, REST_FRAMES * frameMs),
    ));
  }

  /** For when the picture is about to change. */
  reset(): void {
    clearTimeout(this.timer);
    [this.timer, this.isDone] = [undefined, false];
  }

  private async run(isWanted: () => boolean): Promise<void> {
    // A picture that cannot be smoothed stays as it is.
    const sample = () => this.renderer.smooth(isWanted).catch(() => false);
    // The first sample tells whether the picture is blank.
    if (await sample()) this.onProgress();
    while (isWanted() && (await sample()));
    this.isDone ||= isWanted();
    if (isWanted()) this.onProgress();
  }
}
