import { add, scale, type Vec3 } from "../core/vector";
import { lensOf, orbited, orbitedAbout, rayAt, shifted, zoomed, type UpAxis } from "../core/view/camera";
import type { Camera } from "../core/view/schema";

export interface ControlTarget {
  camera(): Camera;
  upAxis(): UpAxis | null;
  /** Whether the mesh is flat and seen face on. A drag then pans, and one with Shift orbits. */
  isFaceOn(): boolean;
  move(camera: Camera, settled: boolean): void;
  /** The point of the model that was last seen under this place, if any. */
  pointUnder(x: number, y: number): Vec3 | null;
  click(x: number, y: number): void;
  doubleClick(x: number, y: number): void;
  /** Null when the pointer has left or is dragging. */
  hover(place: { x: number; y: number } | null): void;
}

/** In CSS pixels: a press that moves less is a click. */
const CLICK_SLOP = 4;
const WHEEL_REST_MS = 200;
const DOUBLE_TAP_MS = 350;

interface Grip {
  x: number;
  y: number;
  /** Between the first two fingers. */
  span: number;
  angle: number;
}

/** Turns mouse, pen and touch input on a canvas into camera moves. Returns the function that stops it. */
export function attachControls(canvas: HTMLCanvasElement, target: ControlTarget): () => void {
  const listening = new AbortController();
  const pointers = new Map<number, { x: number; y: number }>();
  let isDragging = false;
  let pans = false;
  let wheelTimer: ReturnType<typeof setTimeout> | undefined;
  let lastClick = { time: -Infinity, x: 0, y: 0 };

  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ) => canvas.addEventListener(name, listener, { signal: listening.signal, passive: false });
  const lens = () => lensOf(target.camera(), canvas.clientWidth, canvas.clientHeight);

  function placeOf({ clientX, clientY }: MouseEvent) {
    const { left, top } = canvas.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function grip(): Grip {
    const [a, b = a] = pointers.values();
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    return { x: a.x + dx / 2, y: a.y + dy / 2, span: Math.hypot(dx, dy), angle: Math.atan2(dy, dx) };
  }

  function dragged(from: Grip, to: Grip): Camera {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const { right, up, pixel, height } = lens();
    if (pointers.size === 1 && !pans)
      return orbitedAbout(target.camera(), target.upAxis(), (4 * dx) / height, (4 * dy) / height);
    const panned = shifted(target.camera(), add(scale(right, -dx * pixel), up, dy * pixel));
    if (from.span === 0 || to.span === 0) return panned;
    const about = rayAt(lensOf(panned, canvas.clientWidth, height), to.x, to.y).origin;
    const pinched = zoomed(panned, about, from.span / to.span);
    return target.upAxis() ? pinched : orbited(pinched, 0, 0, to.angle - from.angle);
  }

  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId) || pointers.size > 0) return;
    const { x, y } = placeOf(event);
    if (isDragging) target.move(target.camera(), true);
    else if (event.type === "pointerup" && event.button === 0) {
      const isDouble =
        event.timeStamp - lastClick.time < DOUBLE_TAP_MS &&
        Math.hypot(x - lastClick.x, y - lastClick.y) < 3 * CLICK_SLOP;
      lastClick = { time: isDouble ? -Infinity : event.timeStamp, x, y };
      if (isDouble) target.doubleClick(x, y);
      else target.click(x, y);
    }
    isDragging = false;
  }

  on("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    pans = event.button !== 0 || event.shiftKey !== target.isFaceOn();
  });
  on("pointermove", (event) => {
    const [was, place] = [pointers.get(event.pointerId), placeOf(event)];
    if (!was) return target.hover(place);
    if (!isDragging && Math.hypot(place.x - was.x, place.y - was.y) < CLICK_SLOP) return;
    isDragging = true;
    target.hover(null);
    const from = grip();
    pointers.set(event.pointerId, place);
    target.move(dragged(from, grip()), false);
  });
  on("pointerup", release);
  on("pointercancel", release);
  on("pointerleave", () => target.hover(null));
  on("contextmenu", (event) => event.preventDefault());
  on("wheel", (event) => {
    event.preventDefault();
    const { x, y } = placeOf(event);
    // A pinch on a touchpad arrives as a wheel with the control key, in much smaller steps.
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30) * (event.ctrlKey ? 6 : 1);
    const factor = Math.exp(Math.max(-1, Math.min(1, pixels / 600)));
    target.move(zoomed(target.camera(), target.pointUnder(x, y) ?? rayAt(lens(), x, y).origin, factor), false);
    clearTimeout(wheelTimer);
    wheelTimer = setTimeout(() => isDragging || target.move(target.camera(), true), WHEEL_REST_MS);
  });
  canvas.style.touchAction = "none";

  return () => {
    listening.abort();
    clearTimeout(wheelTimer);
  };
}
