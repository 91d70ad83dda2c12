import { pivotedOn } from "../core/view/camera";
import { attachControls, type ControlTarget } from "./controls";
import { drawnAt, shownValue } from "./inspect/place";
import { placeAt } from "./inspect/screen";
import type { Renderer } from "./renderer";
import { CoalescedTask } from "./scene/pacing";
import type { Hover } from "./types";

export interface PointerHost extends Pick<ControlTarget, "camera" | "upAxis" | "isFaceOn" | "move"> {
  pick(x: number, y: number): Promise<void>;
  hover(hover: Hover | null): void;
  fail(error: unknown): void;
}

/** Joins gestures to the picture: what is under the cursor, what a click picks, and where the pivot goes. */
export class Pointer {
  readonly detach: () => void;
  private place: { x: number; y: number } | null = null;
  private hovered: Hover | null = null;
  private readonly reading = new CoalescedTask(() => this.read());

  constructor(
    canvas: HTMLCanvasElement,
    private readonly renderer: Renderer,
    private readonly host: PointerHost,
  ) {
    const pivot = async (x: number, y: number) => {
      const found = await placeAt(renderer, x, y);
      if (found) host.move(pivotedOn(host.camera(), drawnAt(found.place)), true);
    };
    this.detach = attachControls(canvas, {
      ...host,
      pointUnder: (x, y) =>
        this.hovered && Math.hypot(this.hovered.x - x, this.hovered.y - y) < 2 ? this.hovered.point : null,
      click: (x, y) => void host.pick(x, y).catch(host.fail),
      doubleClick: (x, y) => void pivot(x, y).catch(host.fail),
      hover: (place) => {
        this.place = place;
        this.reading.request();
      },
    });
  }

  /** The picture has changed under a cursor that may not have moved. */
  refresh(): void {
    if (this.place) this.reading.request();
  }

  private async read(): Promise<void> {
    const { place } = this;
    if (place && this.renderer.hasDraft) return;
    const found = place && (await placeAt(this.renderer, place.x, place.y).catch(() => null));
    const hover =
      found && this.place
        ? {
            ...place,
            point: drawnAt(found.place),
            value: shownValue(found.place),
            layer: found.place.item.layer.settings.id,
          }
        : null;
    if (hover || this.hovered) this.host.hover(hover);
    this.hovered = hover;
  }
}
