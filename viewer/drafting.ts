import type { Lens } from "../core/view/camera";

/** A picture that the GPU takes longer over is drafted while the camera moves. */
const SLOW_MS = 50;
const REST_MS = 250;

/** Decides when a draft stands in for the exact picture, and asks for that once the camera has rested. */
export class Drafting {
  /** Whether the canvas has a draft, or is about to. */
  isActive = false;
  private lensKey = "";
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The canvas's own styles, while its size on the page is held. */
  private ownStyle: Pick<CSSStyleDeclaration, "contain" | "containIntrinsicSize"> | null = null;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly redraw: () => void,
  ) {}

  /** Before each frame. `isHurried` says that more are about to follow, and `exactMs` is what the exact one takes. */
  begin(lens: Lens, isHurried: boolean, exactMs: number): boolean {
    const key = JSON.stringify([lens.target, lens.forward, lens.up, lens.pixel * lens.height]);
    const hasMoved = key !== this.lensKey;
    this.lensKey = key;
    this.isActive ||= hasMoved && isHurried && exactMs > SLOW_MS;
    clearTimeout(this.timer);
    if (this.isActive) this.holdSize();
    return this.isActive;
  }

  /** After each frame. The exact one holds up the next draft, so the slower it is, the longer the rest. */
  end(wasDraft: boolean, exactMs: number): void {
    if (!wasDraft) {
      Object.assign(this.canvas.style, this.ownStyle);
      this.ownStyle = null;
    }
    if (this.isActive) this.timer = setTimeout(() => this.rest(), Math.max(REST_MS, exactMs));
  }

  /** The next frame is to be exact. */
  rest(): void {
    if (!this.isActive) return;
    this.cancel();
    this.redraw();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.isActive = false;
  }

  /** A draft has fewer pixels, and a canvas that no style sizes would shrink with them. */
  private holdSize(): void {
    if (this.ownStyle) return;
    const { style, clientWidth, clientHeight } = this.canvas;
    this.ownStyle = { contain: style.contain, containIntrinsicSize: style.containIntrinsicSize };
    Object.assign(style, { contain: "size", containIntrinsicSize: `${clientWidth}px ${clientHeight}px` });
  }
}
