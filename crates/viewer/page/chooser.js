// Picks the file that a node reads, by its picture.

import { call, setup } from "./api.js";
import { dialog, h } from "./dom.js";
import { state } from "./store.js";
import { thumbnail } from "./tiles.js";
import { toRon } from "./values.js";

/** @import { Declaration, Edit, Outline, Place } from "./types.js" */

const IMAGES = /\.(png|jpe?g|tiff?|exr|webp|tga|bmp|hdr)$/i;

/** @param {Declaration} declaration */
export const pathField = ({ fields }) => fields.find(({ kind }) => kind.type === "path")?.name;

/**
 * @param {Declaration} declaration Of a node with a path.
 * @param {(edits: (node: Place) => Edit[]) => void} pick Gets the edits that make a node read the file.
 */
export async function chooseFile(declaration, pick) {
  const [kind, field] = [declaration.name, pathField(declaration) ?? ""];
  /** Values for one graph's parameters mean nothing to another. */
  const obsolete = declaration.fields.filter((it) => it.kind.type === "arguments");
  /** @param {string} path @returns {(node: Place) => Edit[]} */
  const edits = (path) => (node) => [
    { op: "set", place: [...node, field], value: toRon(path) },
    ...obsolete.map(({ name }) => ({ op: "unset", place: [...node, name] })),
  ];
  const readsGraphs = kind === "Use";
  /** @type {string[]} */
  const files = await call("files");
  const own = files.filter(
    (path) => (readsGraphs ? /\.ron$/i : IMAGES).test(path) && path !== state.name,
  );
  /** @param {string} path */
  const tile = (path) => {
    const picture = thumbnail(
      { name: "choice.ron", text: `${kind}(${field}: ${toRon(path)})` },
      112,
    );
    const onclick = () => (element.close(), pick(edits(path)));
    return h(
      "button",
      { type: "button", class: "tile", title: path, onclick },
      picture,
      h("span", {}, path),
    );
  };
  /** @param {string} title @param {string[]} paths */
  const group = (title, paths) => [
    h("h3", {}, title),
    h("div", { class: "tiles" }, ...paths.map(tile)),
  ];
  const element = dialog(
    readsGraphs ? "Choose a graph" : "Choose an image",
    "catalogue",
    h(
      "div",
      { class: "scroll" },
      ...(readsGraphs
        ? group(
            "Built in",
            setup.library.map(({ name }) => name),
          )
        : []),
      ...group("In this folder", own),
      !own.length && h("p", { class: "hint" }, `There is none in ${setup.folder}. Copy one there.`),
    ),
  );
}

/** The outline of a graph that is built in, or beside this one. @param {string} path @returns {Promise<Outline | null>} */
export async function outlineOf(path) {
  const graph =
    setup.library.find(({ name }) => name === path) ??
    (await call("open", { name: path }).catch(() => null));
  return graph && (await call("analyse", { name: path, text: graph.text })).outline;
}
