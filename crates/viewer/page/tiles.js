// Buttons with a picture of a graph, for the catalogue and the gallery.

import { render } from "./api.js";
import { h } from "./dom.js";

/** @import { Source } from "./types.js" */

/** The side of the pictures in the catalogue and the chooser. */
const TILE_SIDE = 112;

/** By size and text; null for a graph that gives no picture. @type {Map<string, Promise<ImageData | null>>} */
const pictures = new Map();
/** One at a time, which leaves the browser's few connections free. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** A canvas that is painted once it is scrolled into sight. @param {Source} source */
export function thumbnail(source, side = TILE_SIDE) {
  const canvas = h("canvas", { width: side, height: side });
  const paint = async () => {
    const key = `${side} ${source.text}`;
    if (!canvas.isConnected) return;
    if (!pictures.has(key)) {
      pictures.set(
        key,
        render({ source, size: [side, side] }).then(
          (it) => it.pictures[0].image(),
          () => null,
        ),
      );
    }
    const image = await pictures.get(key);
    if (image) canvas.getContext("2d")?.putImageData(image, 0, 0);
  };
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    observer.disconnect();
    queue = queue.then(paint);
  });
  observer.observe(canvas);
  return canvas;
}

/** @param {string} caption @param {Node} picture @param {Record<string, unknown>} attributes */
export function tile(caption, picture, attributes) {
  const look = { type: "button", class: "tile" };
  return h("button", { ...look, ...attributes }, picture, h("span", {}, caption));
}

/** A heading and a grid. @param {string} title @param {(Node | undefined)[]} tiles */
export function tileGroup(title, tiles) {
  return [h("h3", {}, title), h("div", { class: "tiles" }, ...tiles)];
}
