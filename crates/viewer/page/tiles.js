// Buttons with a picture of a graph, for the catalogue and the gallery.

import { render } from "./api.js";
import { h } from "./dom.js";

/** @import { Source } from "./types.js" */

/** By size and text; null for a graph that gives no picture. @type {Map<string, Promise<ImageData | null>>} */
const pictures = new Map();
/** One at a time, which leaves the browser's few connections free. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** A canvas that is painted once it is scrolled into sight. @param {Source} source @param {number} side */
export function thumbnail(source, side) {
  const canvas = h("canvas", { width: side, height: side });
  const paint = async () => {
    const key = `${side} ${source.text}`;
    if (!canvas.isConnected) return;
    if (!pictures.has(key)) {
      pictures.set(
        key,
        render({ source, size: [side, side] }).then(
          (it) => it.image(0),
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
