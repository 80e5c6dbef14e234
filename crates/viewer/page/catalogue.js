// The searchable list of nodes.

import { addNode, insertAfter } from "./actions.js";
import { setup } from "./api.js";
import { chooseFile, pathField } from "./chooser.js";
import { dialog, fill, h, prose, report, toast } from "./dom.js";
import { nodeAt, state, titleOf } from "./store.js";
import { thumbnail, tile, tileGroup } from "./tiles.js";

/** @import { Declaration, Place } from "./types.js" */

/** @param {Declaration} declaration */
function isFilter({ fields }) {
  // A generator may have an optional input, such as a density. A file's inputs are its own to name.
  const readsFile = fields.some(({ kind }) => kind.type === "path");
  return fields.some(
    ({ name, kind, required }) =>
      (kind.type === "input" && (required || (readsFile && name === "input"))) ||
      (kind.type === "inputs" && !readsFile),
  );
}

/** @param {Declaration} declaration */
const givesMaterial = ({ name }) => name === "Material" || name === "Layer";

/** Lower is better; negative is no match. @param {Declaration} node @param {string} query */
function rank(node, query) {
  const name = node.name.toLowerCase();
  const choices = node.fields.flatMap(({ kind }) =>
    kind.type === "choice" ? kind.choices.map((it) => it.name) : [],
  );
  const about = `${node.name} ${node.family} ${node.doc} ${choices.join(" ")}`.toLowerCase();
  const joined = query.replaceAll(" ", "");
  return [
    name === joined,
    name.startsWith(joined),
    name.includes(joined),
    query.split(" ").every((word) => about.includes(word)),
  ].indexOf(true);
}

/**
 * A filter goes after the selected node, or else at the end of the output that is shown.
 * @param {{after?: Place, into?: Place}} where With `after`, only filters are offered. With `into`,
 *   the new node feeds that input.
 */
export function openCatalogue({ after, into }) {
  if (state.refusal) return toast(state.refusal, "error");
  if (document.querySelector("dialog")) return;
  const { nodes, material, outputs } = state.outline;
  const output =
    outputs.find(({ place }) => place[1] === state.output) ?? material ?? outputs.at(0);
  const anchor = into
    ? undefined
    : (nodeAt(after ?? state.selected) ?? nodes[output?.source ?? -1]);
  // In a new graph, the first node should show at once.
  const fed = into ?? (nodes.length ? undefined : output?.place);
  const offered = setup.catalogue.filter((node) => !after || isFilter(node));

  /** @param {Declaration} node */
  const choose = (node) => {
    element.close();
    const isFirstMaterial = !into && fed && givesMaterial(node);
    if (anchor && isFilter(node)) insertAfter(anchor.place, node.name);
    else if (isFirstMaterial) addNode(node.name, ["material"]);
    else if (!pathField(node) || isFilter(node)) addNode(node.name, fed);
    else chooseFile(node, (edits) => addNode(node.name, fed, edits)).catch(report);
  };
  /** @param {Declaration} node */
  const describe = (node) => {
    let effect = fed ? "" : "Starts a new branch.";
    if (anchor && isFilter(node)) effect = `Goes after ${titleOf(anchor)}.`;
    fill(detail, h("b", {}, node.name), " ", ...prose(node.summary), " ", h("i", {}, effect));
  };
  const tiles = new Map(
    offered.map((node) => {
      const listeners = {
        onclick: () => choose(node),
        onpointerenter: () => describe(node),
        onfocus: () => describe(node),
      };
      const picture = thumbnail({ name: "example.ron", text: node.example });
      return [node, tile(node.name, picture, listeners)];
    }),
  );

  let matches = offered;
  const list = () => {
    const query = search.value.trim().toLowerCase();
    matches = offered.filter((node) => rank(node, query) >= 0);
    if (query) matches.sort((a, b) => rank(a, query) - rank(b, query));
    /** @param {Declaration} node */
    const groupOf = (node) => (query ? "Matches" : node.family);
    const groups = [...new Set(matches.map(groupOf))].flatMap((group) => {
      const members = matches.filter((node) => groupOf(node) === group);
      return tileGroup(
        group,
        members.map((node) => tiles.get(node)),
      );
    });
    fill(results, ...groups, !matches.length && h("p", { class: "hint" }, "No node matches."));
    tiles.forEach((choice, node) =>
      choice.classList.toggle("first", query !== "" && node === matches[0]),
    );
    if (matches.length) describe(matches[0]);
  };
  const search = h("input", {
    type: "search",
    placeholder: "Search: blur, bricks, colour…",
    "aria-label": "Search the nodes",
    autofocus: true,
    oninput: list,
  });
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !matches.length) return;
    // The key would otherwise press the button that gets the focus back.
    event.preventDefault();
    choose(matches[0]);
  });
  const [results, detail] = [h("div", { class: "scroll" }), h("footer")];
  let title = into ? `Add a node for “${into.at(-1)}”` : "Add a node";
  if (after && anchor) title = `Add a filter after ${titleOf(anchor)}`;
  const element = dialog(title, "catalogue", search, results, detail);
  list();
}
