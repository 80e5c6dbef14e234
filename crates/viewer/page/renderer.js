// Decides what to render and when: a small picture, the full one, then thumbnails and timings.

import { render } from "./api.js";
import { byId, messageOf, report } from "./dom.js";
import { idOf, latestGesture, nodeAt, on, state } from "./store.js";

/** @import { Rendered, Target } from "./api.js" */
/** @import { Pair, Program, Result } from "./types.js" */

/** @typedef {NonNullable<typeof state.good>} Good */

/** @typedef {{slot: string, result: Result, form: Target["form"]}} Want */

/**
 * Something that shows renders, one in each of its slots. Only the slots that change are rendered.
 * @typedef {object} Screen
 * @property {(good: Good, shown: Result) => Want[]} wants Nothing while hidden.
 * @property {(rendered: Rendered, slots: string[], full: boolean) => void} show
 * @property {Map<string, {key: string, full: boolean}>} holds What each slot was last given.
 * @property {boolean} [probed]
 */

const SMALL_SIDE = 256;
const THUMBNAIL_SIDE = 96;
const LARGEST_AUTOMATIC_SIDE = 2048;
const MOST_THUMBNAILS_A_REQUEST = 256;
/** A full render that is this quick needs no small one before it. */
const QUICK_MILLISECONDS = 100;
/** How long the text must rest before the nodes that the picture does not need are timed. */
const IDLE_MILLISECONDS = 600;

/** @type {Screen[]} */
export const screens = [];
/** By `pixelsKey`. @type {Map<string, ImageData>} */
export const thumbnails = new Map();
/** Milliseconds, by a result's key. @type {Map<string, number>} */
export const timings = new Map();
/** Fires `details` when there are new thumbnails or timings, and `frame` after each picture. */
export const progress = new EventTarget();

/** The longer side of the picture; 0 follows the graph. */
let resolution = 0;
/** Whether the work in hand has been overtaken. */
let stale = false;
let running = false;
/** Cancels the part of the work that is too slow to wait for. */
let slowWork = new AbortController();
/** The gesture whose last full render was quick. @type {unknown} */
let quickGesture = null;
let lastShown = "";

/** @param {Result} result */
export function pixelsKey({ key, varying }) {
  return varying ? `${key}@${state.time}` : key;
}

/** @param {Pair} size @param {number} side @returns {Pair} */
function fitted([width, height], side) {
  const scale = side / Math.max(width, height);
  return [Math.max(Math.round(width * scale), 1), Math.max(Math.round(height * scale), 1)];
}

/** @param {Program} program */
export function fullSize({ size }) {
  return fitted(size, resolution || Math.min(Math.max(...size), LARGEST_AUTOMATIC_SIDE));
}

/** @param {number} side */
export function setResolution(side) {
  resolution = side;
  timings.clear();
  refresh();
}

/** The chosen output, else the selected node, else the main output. @param {Good} good */
export function shownResult({ program, outline }) {
  const output = program.outputs.find(({ name }) => name === state.output);
  return output?.result ?? nodeAt(state.selected, outline)?.result ?? program.outputs[0].result;
}

/** @param {Good} good */
function resultsOf({ program, outline }) {
  return [...outline.nodes, ...program.outputs].flatMap(({ result }) => result ?? []);
}

/** @param {Good} good @param {Pair} size @param {Target[]} targets */
function request({ source, program }, size, targets) {
  return { source, size, targets, time: program.animated ? state.time : undefined };
}

/** @param {Good} good @param {Rendered} rendered */
function noteTimings(good, rendered) {
  const ran = new Map(rendered.times);
  for (const { index, key } of resultsOf(good)) {
    if (ran.has(index)) timings.set(key, ran.get(index) ?? 0);
  }
  progress.dispatchEvent(new Event("details"));
}

/**
 * Brings each screen up to date, at the full size or a small one.
 * @param {Good} good
 * @param {boolean} full
 * @param {AbortSignal} [signal]
 */
async function paint(good, full, signal) {
  const [size, shown] = [fullSize(good.program), shownResult(good)];
  /** @param {Want} want */
  const keyOf = ({ result, form }) => `${pixelsKey(result)} ${form} ${size}`;
  for (const { wants, show, holds, probed } of screens) {
    const changed = wants(good, shown).filter((want) => {
      const held = holds.get(want.slot);
      return held?.key !== keyOf(want) || (full && !held.full);
    });
    if (!changed.length) continue;
    const keys = changed.map(keyOf);
    const targets = changed.map(({ result, form }) => ({ node: result.index, form }));
    const ask = request(good, full ? size : fitted(size, SMALL_SIDE), targets);
    const rendered = await render({ ...ask, probed }, signal);
    if (state.good === null) return;
    changed.forEach(({ slot }, index) => holds.set(slot, { key: keys[index], full }));
    show(
      rendered,
      changed.map(({ slot }) => slot),
      full,
    );
    if (full) noteTimings(good, rendered);
  }
}

/** @param {Good} good */
async function paintThumbnails(good) {
  const results = new Map(resultsOf(good).map((result) => [pixelsKey(result), result]));
  for (const key of thumbnails.keys()) {
    if (thumbnails.size > 2 * results.size + 200 && !results.has(key)) thumbnails.delete(key);
  }
  const missing = [...results].filter(([key]) => !thumbnails.has(key));
  while (missing.length && !stale) {
    const batch = missing.splice(0, MOST_THUMBNAILS_A_REQUEST);
    /** @type {Target[]} */
    const targets = batch.map(([, { index }]) => ({ node: index, form: "signed" }));
    const size = fitted(good.program.size, THUMBNAIL_SIDE);
    const rendered = await render(request(good, size, targets), slowWork.signal);
    batch.forEach(([key], index) => thumbnails.set(key, rendered.image(index)));
    progress.dispatchEvent(new Event("details"));
  }
}

/** Runs what has no timing yet, which also fills the cache for the next click. @param {Good} good */
async function timeTheRest(good) {
  const { signal } = slowWork;
  const read = new Set(good.outline.nodes.flatMap(({ inputs }) => inputs.map((it) => it.source)));
  const ends = good.outline.nodes.flatMap(({ result }, index) =>
    read.has(index) ? [] : (result ?? []),
  );
  const results = resultsOf(good);
  if (results.every(({ key }) => timings.has(key))) return;
  await new Promise((resolve) => {
    setTimeout(resolve, IDLE_MILLISECONDS);
    signal.addEventListener("abort", resolve);
  });
  /** @type {Target[]} */
  const targets = ends.map(({ index }) => ({ node: index, form: "timed" }));
  noteTimings(good, await render(request(good, fullSize(good.program), targets), signal));
  // What is left came from the cache, and would again.
  results.forEach(({ key }) => timings.has(key) || timings.set(key, NaN));
}

/** @param {Good} good */
async function update(good) {
  const { signal } = slowWork;
  const shown = idOf(state.output === null ? state.selected : [state.output]);
  const gesture = state.playing ? "playing" : latestGesture();
  const quick = gesture !== null && gesture === quickGesture && shown === lastShown;
  lastShown = shown;
  // The first picture is never cancelled: a long drag would show nothing until its end.
  const previews = !quick && Math.max(...fullSize(good.program)) > 1.5 * SMALL_SIDE;
  // If it fails, the full one reports why.
  if (previews) await paint(good, false).catch(() => {});
  if (previews && stale) return;
  const start = performance.now();
  await paint(good, true, previews && !state.playing ? signal : undefined);
  quickGesture = state.playing || performance.now() - start < QUICK_MILLISECONDS ? gesture : null;
  document.body.classList.remove("busy");
  if (state.playing || stale) return;
  await paintThumbnails(good);
  await timeTheRest(good);
}

/** Brings everything up to date with the last good text. */
export async function refresh() {
  stale = true;
  slowWork.abort();
  if (running) return;
  running = true;
  while (stale && state.good) {
    [stale, slowWork] = [false, new AbortController()];
    document.body.classList.add("busy");
    const { signal } = slowWork;
    await update(state.good).catch((error) => {
      if (signal.aborted) return;
      byId("status").textContent = messageOf(error).split("\n")[0];
      report(error);
    });
    progress.dispatchEvent(new Event("frame"));
  }
  document.body.classList.remove("busy");
  running = false;
}

on(["analysis", "selection", "time"], refresh);
on(["opened"], () => {
  slowWork.abort();
  screens.forEach(({ holds }) => holds.clear());
});
