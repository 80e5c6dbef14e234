// Moves the camera by the pointer, the wheel and the keys.

import { drag, onceAFrame, wheelZoom } from "../dom.js";
import { LENS } from "./camera.js";

/** @import { Camera } from "./camera.js" */

/** Right, up and forward, by the key's place on the keyboard. @type {Record<string, number[]>} */
const KEYS = {
  KeyW: [0, 0, 1],
  KeyS: [0, 0, -1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyE: [0, 1, 0],
  KeyQ: [0, -1, 0],
  ArrowUp: [0, 0, 1],
  ArrowDown: [0, 0, -1],
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
};
const RADIANS_A_PIXEL = 0.006;

/** @param {Camera} camera @param {HTMLCanvasElement} canvas @param {() => void} draw Called after each move. */
export function steer(camera, canvas, draw) {
  canvas.addEventListener("pointerdown", (start) =>
    drag(start, (_, { x, y }) => {
      const perPixel = (2 * LENS * camera.distance) / canvas.clientHeight;
      if (start.button !== 0 || start.shiftKey) camera.move([-x * perPixel, y * perPixel, 0]);
      else if (camera.flying) camera.turn((x * RADIANS_A_PIXEL) / 2, (-y * RADIANS_A_PIXEL) / 2);
      else camera.orbit(x * RADIANS_A_PIXEL, -y * RADIANS_A_PIXEL);
      draw();
    }),
  );
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    if (camera.flying) camera.move([0, 0, 0.5 * Math.log(wheelZoom(event))]);
    else camera.dolly(wheelZoom(event));
    draw();
  });
  flyByKeys(camera, canvas, draw);
}

/** @type {typeof steer} */
function flyByKeys(camera, canvas, draw) {
  /** @type {Set<string>} */
  const held = new Set();
  let [last, speed] = [0, 0];
  const fly = onceAFrame(() => {
    const seconds = Math.min(performance.now() - last, 100) / 1000;
    last = performance.now();
    held.forEach((code) => camera.move(KEYS[code].map((part) => part * speed * seconds)));
    draw();
    if (held.size) fly();
  });
  canvas.addEventListener("keydown", (event) => {
    speed = event.shiftKey ? 2 : 0.6;
    if (!camera.flying || !(event.code in KEYS) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!held.size) last = performance.now();
    held.add(event.code);
    fly();
  });
  canvas.addEventListener("keyup", (event) => held.delete(event.code));
  canvas.addEventListener("blur", () => held.clear());
}
