/** Points are in CSS pixels from the element's top left corner. */
export interface Gestures {
  pan(dx: number, dy: number): void;
  zoom(x: number, y: number, factor: number): void;
  tap(x: number, y: number): void;
  hover(x: number, y: number): void;
  leave(): void;
}

/** A press that moves less than this many pixels is a tap. */
const TAP_SLOP = 4;
const ZOOM_PER_WHEEL_PIXEL = 0.002;
/** A touchpad's pinch comes as a wheel with Ctrl, in small steps. */
const PINCH_GAIN = 5;
const LARGEST_WHEEL_STEP = 300;
const PIXELS_PER_WHEEL_LINE = 32;

export function wheelFactor({ deltaY, deltaMode, ctrlKey }: WheelEvent): number {
  const pixels = deltaY * (deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE);
  const step = Math.max(-LARGEST_WHEEL_STEP, Math.min(LARGEST_WHEEL_STEP, pixels * (ctrlKey ? PINCH_GAIN : 1)));
  return Math.exp(-step * ZOOM_PER_WHEEL_PIXEL);
}

/** Dragging pans; the wheel, or two fingers, zoom. */
export function listenForGestures(element: HTMLElement, gestures: Gestures): void {
  const pointers = new Map<number, { x: number; y: number }>();
  let travelled = 0;
  element.addEventListener("pointerdown", ({ pointerId, offsetX: x, offsetY: y, button }) => {
    if (button > 1) return;
    element.setPointerCapture(pointerId);
    pointers.set(pointerId, { x, y });
    travelled = pointers.size > 1 || button !== 0 ? Infinity : 0;
  });
  element.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return gestures.hover(x, y);
    pointers.set(pointerId, { x, y });
    travelled += Math.hypot(x - last.x, y - last.y);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (travelled >= TAP_SLOP) gestures.pan((x - last.x) / pointers.size, (y - last.y) / pointers.size);
    if (!other) return;
    const [before, now] = [last, { x, y }].map((point) =>
      Math.max(1, Math.hypot(point.x - other.x, point.y - other.y)),
    );
    gestures.zoom((x + other.x) / 2, (y + other.y) / 2, now / before);
  });
  element.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled < TAP_SLOP) gestures.tap(offsetX, offsetY);
  });
  element.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  element.addEventListener("pointerleave", () => gestures.leave());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // A wheel's own offsets are rounded, and a pointer's are not.
    const { left, top } = element.getBoundingClientRect();
    gestures.zoom(event.clientX - left, event.clientY - top, wheelFactor(event));
  };
  element.addEventListener("wheel", onWheel, { passive: false });
}
