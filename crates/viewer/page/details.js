// The work that waits for the picture: thumbnails, timings, and readying the cache for an edit.

import { render } from "./api.js";
import { sourcesOf, unchangedInputs } from "./dependents.js";
import { pause } from "./dom.js";
import { emit, nodeAt, state } from "./store.js";
import { fitted, fullSize, pixelsKey, request, shownResult, SMALL_SIDE } from "./targets.js";

/** @import { Note } from "./api.js" */
/** @import { Good, Pair, Result } from "./types.js" */

const THUMBNAIL_SIDE = 96;
const MOST_THUMBNAILS_A_REQUEST = 256;
/** How long the text must rest before the nodes that the picture does not need are timed. */
const IDLE_MILLISECONDS = 600;

/** By `pixelsKey`. @type {Map<string, ImageData>} */
export const thumbnails = new Map();
/** Milliseconds, by a result's key. @type {Map<string, number>} */
export const timings = new Map();

/** What `prepareEdit` last put in the cache. */
let prepared = "";

/** @param {Good} good */
function resultsOf({ program, outline }) {
  return [...outline.nodes, ...program.outputs].flatMap(({ result }) => result ?? []);
}

/** Has the server render these, and send nothing. @param {Good} good @param {Pair} size @param {Result[]} results @param {AbortSignal} signal */
async function run(good, size, results, signal) {
  const wants = results.map((result) => ({ result, form: /** @type {const} */ ("unsent") }));
  return (await render(request(good, size, wants), signal)).note;
}

/** @param {Good} good @param {Note} note */
export function noteTimings(good, { times }) {
  const ran = new Map(times);
  for (const { index, key } of resultsOf(good)) {
    if (ran.has(index)) timings.set(key, ran.get(index) ?? 0);
  }
}

/** Makes room once most of `known` is of earlier texts. @param {Map<string, unknown>} known @param {string[]} keys Those in use. */
function forgetOld(known, keys) {
  const current = new Set(keys);
  for (const key of known.keys()) {
    if (known.size > 2 * current.size + 200 && !current.has(key)) known.delete(key);
  }
}

/** @param {Good} good @param {AbortSignal} signal */
async function paintThumbnails(good, signal) {
  const results = new Map(resultsOf(good).map((result) => [pixelsKey(result), result]));
  forgetOld(thumbnails, [...results.keys()]);
  const missing = [...results].filter(([key]) => !thumbnails.has(key));
  const size = fitted(good.program.size, THUMBNAIL_SIDE);
  while (missing.length) {
    const batch = missing.splice(0, MOST_THUMBNAILS_A_REQUEST);
    const wants = batch.map(([, result]) => ({ result, form: /** @type {const} */ ("signed") }));
    const { pictures } = await render(request(good, size, wants), signal);
    batch.forEach(([key], index) => thumbnails.set(key, pictures[index].image()));
    emit("details");
  }
}

/**
 * Caches what an edit to the selected node will read. The cache would keep the cheap ones among
 * those only after the first edit had made them again.
 * @param {Good} good
 * @param {AbortSignal} signal
 */
async function prepareEdit(good, signal) {
  const [{ nodes }, size] = [good.outline, fullSize(good.program)];
  const [selected, { index }] = [nodeAt(state.selected, good.outline), shownResult(good)];
  const shown = nodes.findIndex(({ result }) => result?.index === index);
  if (!selected || shown < 0) return;
  const inputs = unchangedInputs(nodes, nodes.indexOf(selected), shown);
  const results = inputs.flatMap(({ result }) => (result && !result.varying ? result : []));
  const wanted = `${size} ${results.map(({ key }) => key)}`;
  if (!results.length || wanted === prepared) return;
  await run(good, fitted(size, SMALL_SIDE), results, signal);
  await run(good, size, results, signal);
  prepared = wanted;
}

/** Runs what has no timing yet, which also fills the cache for the next click. @param {Good} good @param {AbortSignal} signal */
async function timeTheRest(good, signal) {
  const keys = resultsOf(good).map(({ key }) => key);
  forgetOld(timings, keys);
  const { nodes } = good.outline;
  const read = new Set(nodes.flatMap(sourcesOf));
  const ends = nodes.flatMap(({ result }, index) => (read.has(index) ? [] : (result ?? [])));
  if (!ends.length || keys.every((key) => timings.has(key))) return;
  await pause(IDLE_MILLISECONDS, signal);
  const note = await run(good, fullSize(good.program), ends, signal);
  // What does not run now came from the cache, and would again.
  keys.forEach((key) => timings.has(key) || timings.set(key, NaN));
  noteTimings(good, note);
  emit("details");
}

/** @param {Good} good @param {AbortSignal} signal */
export async function fillInDetails(good, signal) {
  // The picture has brought timings of its own.
  emit("details");
  await paintThumbnails(good, signal);
  // It is only a guess at what comes next, so a failure is no news.
  await prepareEdit(good, signal).catch(() => {});
  await timeTheRest(good, signal);
}
