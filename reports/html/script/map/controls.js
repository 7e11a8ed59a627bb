// Zooming and panning with the pointer, fingers, the keyboard and buttons.

/** @import { Camera } from "./camera.js" */
/** @import { Point } from "../geometry.js" */
import { button, html } from "../dom.js";
import { between, distance } from "../geometry.js";

const ZOOM_STEP = 1.6;
const PAN_STEP = 60;
const LEAST_DRAG = 4;

/** @type {(surface: Element, event: MouseEvent) => Point} */
export const pointerAt = (surface, event) => {
  const { left, top } = surface.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
};

/**
 * @param {HTMLElement} surface
 * @param {Camera} camera
 * @param {(target: EventTarget | null) => void} onTap
 */
function followPointers(surface, camera, onTap) {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  let dragged = false;
  surface.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    if (event.button === 0) pointers.set(event.pointerId, pointerAt(surface, event));
    dragged = pointers.size > 1;
  });
  surface.addEventListener("pointermove", (event) => {
    const [last, now] = [pointers.get(event.pointerId), pointerAt(surface, event)];
    if (!last || !event.buttons || (!dragged && distance(last, now) < LEAST_DRAG)) return;
    dragged = true;
    surface.setPointerCapture(event.pointerId);
    const other = [...pointers.values()].find((point) => point !== last);
    if (other)
      camera.zoomBy(distance(other, now) / distance(other, last) || 1, between(other, now, 0.5));
    camera.pan({ x: (now.x - last.x) / pointers.size, y: (now.y - last.y) / pointers.size });
    pointers.set(event.pointerId, now);
  });
  surface.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  surface.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !dragged) onTap(event.target);
  });
}

/**
 * The wheel alone scrolls the page. With Ctrl, as in a pinch on a touchpad, it zooms.
 * @param {HTMLElement} surface
 * @param {Camera} camera
 */
function followWheel(surface, camera) {
  surface.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    camera.zoomBy(
      Math.exp(-pixels / (Math.abs(pixels) < 50 ? 100 : 400)),
      pointerAt(surface, event),
    );
  });
}

/**
 * @param {HTMLElement} surface
 * @param {Camera} camera
 */
function followKeys(surface, camera) {
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    ArrowLeft: () => camera.pan({ x: PAN_STEP, y: 0 }),
    ArrowRight: () => camera.pan({ x: -PAN_STEP, y: 0 }),
    ArrowUp: () => camera.pan({ x: 0, y: PAN_STEP }),
    ArrowDown: () => camera.pan({ x: 0, y: -PAN_STEP }),
    "+": () => camera.zoomBy(ZOOM_STEP),
    "=": () => camera.zoomBy(ZOOM_STEP),
    "-": () => camera.zoomBy(1 / ZOOM_STEP),
    0: () => camera.reset(),
  };
  surface.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

/**
 * Makes the surface steer the camera, and returns buttons that do so too.
 * @param {HTMLElement} surface
 * @param {Camera} camera
 * @param {(target: EventTarget | null) => void} onTap
 */
export function mapControls(surface, camera, onTap) {
  followPointers(surface, camera, onTap);
  followWheel(surface, camera);
  followKeys(surface, camera);
  const named = (/** @type {string} */ name) => ({ "aria-label": name, title: name });
  return html(
    "div",
    "map-buttons",
    button("+", () => camera.zoomBy(ZOOM_STEP), {
      ...named("Zoom in"),
      title: "Zoom in, or hold Ctrl and turn the wheel",
    }),
    button("−", () => camera.zoomBy(1 / ZOOM_STEP), named("Zoom out")),
    button("Fit", () => camera.reset(), named("Fit the whole network")),
  );
}
