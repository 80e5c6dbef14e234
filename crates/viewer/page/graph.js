// The graph as cards and wires, with a thumbnail and a time on each node.

import { chosenPort, connect, disconnect } from "./actions.js";
import { openCatalogue } from "./catalogue.js";
import { sourcesOf } from "./dependents.js";
import { thumbnails, timings } from "./details.js";
import {
  button,
  byId,
  changeDetector,
  clamp,
  drag,
  fill,
  h,
  svg,
  wheelZoom,
  zoomAbout,
} from "./dom.js";
import { CARD, layOut } from "./layout.js";
import {
  declarationOf,
  idOf,
  nameOf,
  nodeAround,
  nodeAt,
  on,
  outputNames,
  select,
  showOutput,
  state,
  titleOf,
} from "./store.js";
import { pixelsKey } from "./targets.js";

/** @import { GraphNode, Input } from "./types.js" */
/** @typedef {{x: number, y: number}} Point */

/** More cards than this would make the page crawl. */
const MOST_NODES = 1500;
/** Below this zoom the cards cannot be read, so a large graph opens at its outputs instead. */
const READABLE_ZOOM = 0.62;
const LEAST_ZOOM = 0.05;
const MAPS_A_COLUMN = 4;
const MAP_GAP = 8;
const PORT_HEIGHT = 14;

const pane = byId("graph");
const wires = svg("svg", { class: "wires" });
const board = h("div", { class: "board" });
const view = { x: 0, y: 0, zoom: 1, moved: false };

/** The nodes, then the ends. @type {{element: HTMLElement, canvas: HTMLCanvasElement, time: HTMLElement, at: Point, drawn?: ImageData}[]} */
let cards = [];
/** @type {{element: SVGElement, ends: number[]}[]} */
let links = [];
/** The cards stay for as long as the nodes and their wiring do. */
let isNewShape = changeDetector();

/** The material, the outputs, and then the material's maps. @type {{name: string, input: Input | null}[]} */
let ends = [];

/** A map of the material has a card, but no input of its own. */
function listEnds() {
  const { material, outputs } = state.outline;
  const written = outputs.map((input) => ({ name: input.place[1], input }));
  if (!material) return written;
  const maps = outputNames().filter((name) => !written.some((it) => it.name === name));
  return [
    { name: "material", input: material },
    ...written,
    ...maps.map((name) => ({ name, input: null })),
  ];
}

/** The name of the output on a card. @param {number} item */
function outputAt(item) {
  const end = ends[item - state.outline.nodes.length];
  return end && !end.input?.material ? end.name : undefined;
}

/** @param {Point} from @param {Point} to */
function curve(from, to) {
  const bend = clamp(Math.abs(to.x - from.x) / 2, 22, 140);
  return `M${from.x} ${from.y}C${from.x + bend} ${from.y} ${to.x - bend} ${to.y} ${to.x} ${to.y}`;
}

/** @param {number} index @param {number} count */
const portOffset = (index, count) => (CARD.height * (index + 1)) / (count + 1);

/** @param {number} item */
const outlet = (item) => ({
  x: cards[item].at.x + CARD.width,
  y: cards[item].at.y + CARD.height / 2,
});

/** @param {PointerEvent} event */
function onBoard({ clientX, clientY }) {
  const { left, top } = pane.getBoundingClientRect();
  return { x: (clientX - left - view.x) / view.zoom, y: (clientY - top - view.y) / view.zoom };
}

/**
 * Draws a wire to the pointer until it is dropped.
 * @param {PointerEvent} start
 * @param {(pointer: Point) => string} path
 * @param {(target: Element | null, moved: boolean) => void} drop
 */
function pullWire(start, path, drop) {
  start.stopPropagation();
  const wire = svg("path", { class: "pulled" });
  wires.append(wire);
  pane.classList.add("wiring");
  drag(
    start,
    (event) => wire.setAttribute("d", path(onBoard(event))),
    (event, moved) => {
      const target = document.elementFromPoint(event.clientX, event.clientY);
      wire.remove();
      pane.classList.remove("wiring");
      if (event.type === "pointerup" && pane.contains(target)) drop(target, moved);
    },
  );
}

/** @param {Element | null} target */
const itemOf = (target) => cards.findIndex(({ element }) => element.contains(target));

/** @param {number} item */
function inputsOf(item) {
  const { nodes } = state.outline;
  const input = ends[item - nodes.length]?.input;
  return nodes[item]?.inputs ?? (input ? [input] : []);
}

/** @param {PointerEvent} event @param {number} item */
function pullFromOutlet(event, item) {
  const { place } = state.outline.nodes[item];
  pullWire(
    event,
    (pointer) => curve(outlet(item), pointer),
    (target, moved) => {
      const reader = itemOf(target);
      if (!moved || reader < 0) return openCatalogue({ after: place });
      const inputs = inputsOf(reader);
      const port = [...cards[reader].element.querySelectorAll(".inlet")].findIndex((it) =>
        it.contains(target),
      );
      const input = inputs[port] ?? inputs.find(({ source }) => source === null) ?? inputs.at(0);
      if (input && reader !== item) connect(place, input.place, chosenPort(place));
    },
  );
}

/** @param {PointerEvent} event @param {Input} input @param {Point} at */
function pullFromInlet(event, input, at) {
  pullWire(
    event,
    (pointer) => curve(pointer, at),
    (target, moved) => {
      const node = state.outline.nodes[itemOf(target)];
      if (moved && node) connect(node.place, input.place, chosenPort(node.place));
      else if (moved && itemOf(target) >= 0) return;
      else if (moved && input.source !== null) disconnect(input.place);
      else openCatalogue({ into: input.place });
    },
  );
}

/** @param {number} item @param {Point} at */
function makeCard(item, at) {
  const [node, inputs] = [
    /** @type {GraphNode | undefined} */ (state.outline.nodes[item]),
    inputsOf(item),
  ];
  const [canvas, time] = [h("canvas", { width: 1, height: 1 }), h("span", { class: "time" })];
  const [title, kind] = node
    ? [nameOf(node) ?? titleOf(node), nameOf(node) && titleOf(node)]
    : [outputAt(item) ?? "material", inputs.length ? "output" : "map"];
  const choose = () => (node ? select(node.place) : showOutput(outputAt(item) ?? outputNames()[0]));
  const text = h(
    "span",
    { class: "text" },
    h("b", {}, title),
    kind && h("span", { class: "kind" }, kind),
    time,
  );
  const face = h("button", { type: "button", class: "face", onclick: choose }, canvas, text);
  const element = h(
    "div",
    {
      class: node ? "card" : "card output",
      "data-family": declarationOf(node?.kind ?? null)?.family,
    },
    face,
  );
  Object.assign(element.style, {
    left: `${at.x}px`,
    top: `${at.y}px`,
    width: `${CARD.width}px`,
    height: `${CARD.height}px`,
  });
  inputs.forEach((input, index) => {
    const top = portOffset(index, inputs.length);
    const onpointerdown = (/** @type {PointerEvent} */ event) =>
      pullFromInlet(event, input, { x: at.x, y: at.y + top });
    const label = node?.kind && h("span", {}, input.place.at(-1));
    const port = h(
      "div",
      { class: `port inlet ${input.source === null ? "empty" : ""}`, onpointerdown },
      label,
    );
    // A material has so many inputs that each dot would cover its neighbour.
    const height = Math.min(portOffset(0, inputs.length), PORT_HEIGHT);
    Object.assign(port.style, { top: `${top}px`, height: `${height}px` });
    port.style.marginTop = `${-height / 2}px`;
    element.append(port);
  });
  if (node) {
    const onpointerdown = (/** @type {PointerEvent} */ event) => pullFromOutlet(event, item);
    element.append(
      h("div", {
        class: "port outlet",
        title: "Drag to an input, or click to add a filter",
        onpointerdown,
      }),
    );
  }
  return { element, canvas, time, at };
}

/** @param {Input} input @param {Point} from @param {Point} to */
function makeWire({ port, inFormula, material }, from, to) {
  const reach = to.x - from.x > CARD.width ? "far" : "near";
  const sort = `${inFormula ? "read" : ""} ${material ? "material" : ""}`;
  const wire = svg("g", { class: `${reach} ${sort}` });
  wire.append(svg("path", { d: curve(from, to) }));
  if (port) {
    const label = svg("text", { x: `${to.x - 3}`, y: `${to.y - 6}` });
    label.textContent = `.${port}`;
    wire.append(label);
  }
  return wire;
}

/** Places its maps in a block, since one column of them would be too tall. @param {Point} at @param {number} count */
function besideMaterial(at, count) {
  const [rows, step] = [Math.min(count, MAPS_A_COLUMN), CARD.height + MAP_GAP];
  return Array.from({ length: count }, (_, index) => ({
    x: at.x + (1 + Math.floor(index / rows)) * (CARD.width + MAP_GAP),
    y: Math.max(at.y - ((rows - 1) * step) / 2, 0) + (index % rows) * step,
  }));
}

function build() {
  const { nodes } = state.outline;
  const count = nodes.length > MOST_NODES ? 0 : nodes.length + ends.length;
  const inputs = Array.from({ length: count }, (_, item) => inputsOf(item));
  const wired = inputs.filter((list, item) => item < nodes.length || list.length);
  const places = layOut(
    wired.map((list) => sourcesOf({ inputs: list })),
    nodes.length,
  );
  if (count) places.push(...besideMaterial(places[nodes.length], count - wired.length));
  cards = places.map((at, item) => makeCard(item, at));
  links = inputs.flatMap((list, item) =>
    list.flatMap((input, index) => {
      const to = { x: places[item].x, y: places[item].y + portOffset(index, list.length) };
      const { source } = input;
      return source === null
        ? []
        : { element: makeWire(input, outlet(source), to), ends: [source, item] };
    }),
  );
  fill(wires, ...links.map(({ element }) => element));
  const apology =
    nodes.length > MOST_NODES &&
    h("p", { class: "hint" }, `A graph of more than ${MOST_NODES} nodes is not drawn.`);
  fill(board, wires, apology, ...cards.map(({ element }) => element));
  if (!view.moved) fit(READABLE_ZOOM);
}

/** @param {number} milliseconds */
function showTime(milliseconds) {
  if (Number.isNaN(milliseconds)) return "cached";
  return milliseconds < 0.1 ? "< 0.1 ms" : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

function showDetails() {
  const { nodes } = state.outline;
  const slowest = Math.max(
    1,
    ...nodes.slice(0, MOST_NODES).map(({ result }) => timings.get(result?.key ?? "") || 0),
  );
  cards.forEach((card, item) => {
    const name = item < nodes.length ? undefined : (outputAt(item) ?? outputNames().at(0));
    const node = /** @type {GraphNode | undefined} */ (nodes[item]);
    // While the text has an error, a card shows what it last gave.
    const known =
      node && !node.result && state.good ? nodeAt(node.place, state.good.outline) : node;
    const { result } = known ?? state.good?.program.outputs.find((it) => it.name === name) ?? {};
    const image = result && thumbnails.get(pixelsKey(result));
    if (image && image !== card.drawn) {
      [card.canvas.width, card.canvas.height, card.drawn] = [image.width, image.height, image];
      card.canvas.getContext("2d")?.putImageData(image, 0, 0);
    }
    const milliseconds = result && nodes[item] ? timings.get(result.key) : undefined;
    if (milliseconds === undefined) return;
    card.time.textContent = showTime(milliseconds);
    card.time.classList.toggle("slow", milliseconds > Math.max(slowest / 2, 20));
  });
}

function showSelection() {
  const { nodes } = state.outline;
  const selected = nodes.findIndex((node) => idOf(node.place) === idOf(state.selected));
  const broken = state.problems.map(({ span, error }) => error && span && nodeAround(span[0]));
  const output = state.output ?? (selected < 0 ? outputNames().at(0) : null) ?? null;
  cards.forEach(({ element }, item) => {
    element.classList.toggle("selected", item === selected || outputAt(item) === output);
    element.classList.toggle("broken", item < nodes.length && broken.includes(nodes[item]));
  });
  links.forEach(({ element, ends }) => element.classList.toggle("lit", ends.includes(selected)));
}

function moveBoard() {
  board.style.transform = `translate(${view.x}px, ${view.y}px) scale(${view.zoom})`;
  pane.style.backgroundPosition = `${view.x}px ${view.y}px`;
}

/** @param {number} leastZoom */
function fit(leastZoom) {
  const width = Math.max(0, ...cards.map(({ at }) => at.x)) + CARD.width;
  const height = Math.max(0, ...cards.map(({ at }) => at.y)) + CARD.height;
  const zoom = clamp(
    Math.min((pane.clientWidth - 48) / width, (pane.clientHeight - 24) / height),
    leastZoom,
    1.1,
  );
  const spare = pane.clientWidth - width * zoom;
  Object.assign(view, {
    zoom,
    x: Math.min(spare / 2, spare - 24),
    y: (pane.clientHeight - height * zoom) / 2,
    moved: false,
  });
  moveBoard();
}

/** Pans until the selected node is in sight. */
function reveal() {
  const node = nodeAt(state.selected);
  const card = node && cards[state.outline.nodes.indexOf(node)];
  if (!card) return;
  const [x, y] = [card.at.x * view.zoom, card.at.y * view.zoom];
  view.x = clamp(view.x, 16 - x, pane.clientWidth - 16 - x - CARD.width * view.zoom);
  view.y = clamp(view.y, 8 - y, pane.clientHeight - 8 - y - CARD.height * view.zoom);
  moveBoard();
}

function update() {
  const { nodes } = state.outline;
  ends = listEnds();
  const wiring = (/** @type {Input} */ input) => [
    input.place,
    input.source,
    input.port,
    input.inFormula,
  ];
  const shape = nodes.map((node) => [node.place, node.kind, node.inputs.map(wiring)]);
  if (isNewShape([shape, ends.map(({ name, input }) => [name, input && wiring(input)])])) {
    build();
    reveal();
  }
  pane.classList.toggle("unreadable", state.refusal !== null);
  showSelection();
  showDetails();
}

export function startGraph() {
  pane.append(board);
  fill(
    byId("graph-bar"),
    button({ icon: "plus", text: "Add node", title: "Add a node (A)", class: "accent" }, () =>
      openCatalogue({}),
    ),
    button(
      { icon: "fit", title: "Fit the graph", class: "quiet" },
      () => (fit(LEAST_ZOOM), (view.moved = true)),
    ),
  );
  pane.addEventListener("pointerdown", (event) => {
    const onCard = itemOf(/** @type {Element} */ (event.target)) >= 0;
    if (onCard && event.button === 0) return;
    const pan = (/** @type {unknown} */ _, /** @type {Point} */ step) => {
      Object.assign(view, { x: view.x + step.x, y: view.y + step.y, moved: true });
      moveBoard();
    };
    drag(event, pan, (_, moved) => moved || event.button !== 0 || select(null));
  });
  pane.addEventListener(
    "dblclick",
    (event) => itemOf(/** @type {Element} */ (event.target)) < 0 && openCatalogue({}),
  );
  pane.addEventListener("wheel", (event) => {
    event.preventDefault();
    const { left, top } = pane.getBoundingClientRect();
    const pointer = { x: event.clientX - left, y: event.clientY - top };
    zoomAbout(view, pointer, clamp(view.zoom * wheelZoom(event), LEAST_ZOOM, 2.5));
    view.moved = true;
    moveBoard();
  });
  new ResizeObserver(() => view.moved || fit(READABLE_ZOOM)).observe(pane);
  on(["details"], showDetails);
  on(["opened"], () => ((view.moved = false), (isNewShape = changeDetector())));
  on(["analysis"], update);
  on(["selection"], () => (showSelection(), reveal()));
}
