// The dialog that opens a graph: one in the folder, one from the gallery, or a blank one.

import { call, setup } from "./api.js";
import { button, dialog, h, icon, report } from "./dom.js";
import { isDirty, openBlank, openFile } from "./files.js";
import { openSource, state } from "./store.js";
import { thumbnail, tile, tileGroup } from "./tiles.js";

const PICTURE_SIDE = 192;

export async function openGallery() {
  /** @type {string[]} */
  const files = await call("files");
  /** @param {() => Promise<unknown>} open */
  const opening = (open) => () => {
    if (isDirty() && !confirm(`Discard your changes to ${state.name}?`)) return;
    element.close();
    open().catch(report);
  };
  const plus = h("div", { class: "blank" }, icon("plus"));
  const blank = tile("New graph", plus, { onclick: opening(openBlank) });
  const gallery = setup.gallery.map((graph) => {
    const caption = graph.name.replace(/\.ron$/, "").replaceAll("_", " ");
    return tile(caption, thumbnail(graph, PICTURE_SIDE), {
      title: graph.text.match(/^\/\/ (.*)/)?.[1],
      onclick: opening(() => openSource(graph, null)),
    });
  });
  const own = files
    .filter((name) => /^[^/]*\.ron$/i.test(name))
    .map((name) =>
      button(
        { icon: "code", text: name },
        opening(() => openFile(name)),
      ),
    );
  const ownPart = own.length
    ? [h("h3", {}, "In this folder"), h("div", { class: "chips" }, ...own)]
    : [];
  const parts = [...ownPart, ...tileGroup("Start from", [blank, ...gallery])];
  const element = dialog("Open", "gallery", h("div", { class: "scroll" }, ...parts));
}
