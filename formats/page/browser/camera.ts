/** In the drawing's units, with y upward. */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** The point of the drawing that is in the middle of the view, and the pixels to a unit. */
export interface Camera {
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

/** A camera, and the pixels that it fills. */
export interface Viewport extends Camera {
  readonly width: number;
  readonly height: number;
}

const FIT_SHARE = 0.92;

export const screenX = (view: Viewport, x: number): number => view.width / 2 + (x - view.x) * view.scale;
export const screenY = (view: Viewport, y: number): number => view.height / 2 - (y - view.y) * view.scale;
export const worldX = (view: Viewport, x: number): number => view.x + (x - view.width / 2) / view.scale;
export const worldY = (view: Viewport, y: number): number => view.y - (y - view.height / 2) / view.scale;

export function fitted({ left, bottom, right, top }: Box, { width, height }: Viewport): Camera {
  const scale = FIT_SHARE * Math.min(width / Math.max(1, right - left), height / Math.max(1, top - bottom));
  return { x: (left + right) / 2, y: (bottom + top) / 2, scale };
}

/** The camera of this scale under which the pixel (x, y) shows what it shows now. */
export function zoomedAbout(view: Viewport, x: number, y: number, scale: number): Camera {
  return {
    x: worldX(view, x) - (x - view.width / 2) / scale,
    y: worldY(view, y) + (y - view.height / 2) / scale,
    scale,
  };
}

/** Part of the way, from 0 to 1. The centre moves in step with the width in view, so that the goal never swings out. */
export function between(from: Camera, to: Camera, part: number): Camera {
  const scale = from.scale * (to.scale / from.scale) ** part;
  const widening = from.scale / to.scale - 1;
  const moved = Math.abs(widening) < 1e-3 ? part : (from.scale / scale - 1) / widening;
  return { x: from.x + (to.x - from.x) * moved, y: from.y + (to.y - from.y) * moved, scale };
}
