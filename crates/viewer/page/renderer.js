// Keeps the screens up to date: a small picture, then the full one, then the details.

import { call, render } from "./api.js";
import { fillInDetails, noteTimings } from "./details.js";
import { byId, messageOf, pause, report } from "./dom.js";
import { emit, idOf, latestGesture, on, pictureIsOnScreen, sendEditsBy, state } from "./store.js";
import { fitted, fullSize, pixelsKey, request, shownResult, SMALL_SIDE } from "./targets.js";

/** @import { Ask, Picture, Rendered, Target } from "./api.js" */
/** @import { Good, Result } from "./types.js" */

/** @typedef {{slot: string, result: Result, form: Target["form"]}} Want */

/**
 * Something that shows renders, one in each of its slots. Only the slots that change are rendered.
 * @typedef {object} Screen
 * @property {(good: Good, shown: Result) => Want[]} wants Nothing while hidden.
 * @property {(slot: string, picture: Picture, full: boolean) => void} show
 * @property {Map<string, {key: string, full: boolean}>} holds What each slot was last given.
 * @property {Ask["probed"]} [probed] Set if it asks for the samples of its picture.
 * @property {ArrayBuffer} [spare] A buffer that it has finished with.
 */

/** A full render that is this quick needs no small one before it. */
const QUICK_MILLISECONDS = 100;
/** Lets a picture reach the screen before other work starts. */
const DRAWING_MILLISECONDS = 50;
/** A render that takes longer than this is shown to be running. */
const SLOW_MILLISECONDS = 250;

/** @type {Screen[]} */
export const screens = [];

/** Whether the work in hand has been overtaken. */
let stale = false;
let running = false;
/** Cancels the part of the work that is too slow to wait for. */
let slowWork = new AbortController();
/** The gesture whose last full render was quick. @type {unknown} */
let quickGesture = null;
let lastShown = "";
/** @type {ReturnType<typeof setTimeout> | undefined} */
let slowTimer;
/** Whether a picture is on its way. */
let busy = false;
/** The first request for the last full picture. @type {{screen: Screen, slots: string[], ask: Ask} | null} */
let usual = null;
/** What came with the last edit, and the request that it answers. @type {{ask: Ask, rendered: Rendered} | null} */
let early = null;

/**
 * In a quick drag each step asks for the same pictures, so they come with its edit and save a round
 * trip. If the guess is wrong, `paint` asks for the right ones.
 * @type {Parameters<typeof sendEditsBy>[0]}
 */
async function sendEdits(source, edits, gesture) {
  const alone = () => call("edit", { source, edits });
  if (busy || !usual || gesture === null || gesture !== quickGesture) return alone();
  const { screen, slots, ask } = usual;
  slowWork.abort();
  const both = { ...ask, source, edits, probed: screen.probed };
  const rendered = await render(both, undefined, screen.spare).catch(() => null);
  // The edited text may have an error, which only its analysis tells properly.
  if (!rendered?.note.edited) return alone();
  const { edited } = rendered.note;
  early = { ask: { ...ask, source: { ...source, text: edited.text } }, rendered };
  // Even an unchanged picture has a new number for probing.
  slots.forEach((slot) => screen.holds.delete(slot));
  return edited;
}

/** What came early, if it answers this request. @param {Ask} ask */
function takeEarly(ask) {
  const taken = early;
  early = null;
  return JSON.stringify(taken?.ask) === JSON.stringify(ask) ? taken?.rendered : undefined;
}

/**
 * Brings each screen up to date, at the full size or a small one.
 * @param {Good} good
 * @param {boolean} full
 * @param {AbortSignal} [signal]
 * @returns {Promise<number>} The milliseconds that the requests took.
 */
async function paint(good, full, signal) {
  const [size, shown] = [fullSize(good.program), shownResult(good)];
  /** @param {Want} want */
  const keyOf = ({ result, form }) => `${pixelsKey(result)} ${form} ${size}`;
  /** The 2D and the 3D view often want the same one. @type {Map<string, Picture>} */
  const pictures = new Map();
  let waited = 0;
  usual = null;
  for (const screen of screens) {
    const { wants, show, holds, probed, spare } = screen;
    const changed = wants(good, shown)
      .map((want) => ({ ...want, key: keyOf(want) }))
      .filter(({ slot, key }) => {
        const held = holds.get(slot);
        return held?.key !== key || (full && !held.full);
      });
    const missing = changed.filter(({ key }) => !pictures.has(key));
    if (missing.length) {
      const ask = request(good, full ? size : fitted(size, SMALL_SIDE), missing);
      const reply = takeEarly(ask) ?? (await render({ ...ask, probed }, signal, spare));
      if (state.good === null) break;
      missing.forEach(({ key }, index) => pictures.set(key, reply.pictures[index]));
      waited += reply.milliseconds;
      if (full) {
        usual ??= { screen, slots: missing.map(({ slot }) => slot), ask };
        noteTimings(good, reply.note);
      }
    }
    for (const { slot, key } of changed) {
      holds.set(slot, { key, full });
      show(slot, /** @type {Picture} */ (pictures.get(key)), full);
    }
  }
  return waited;
}

/** A delayed transition in place of the timer would cost a frame at each edit. @param {boolean} now */
function setBusy(now) {
  const views = byId("views");
  busy = now;
  views.setAttribute("aria-busy", String(busy));
  if (busy) {
    slowTimer ??= setTimeout(() => views.classList.add("slow"), SLOW_MILLISECONDS);
  } else {
    clearTimeout(slowTimer);
    slowTimer = undefined;
    views.classList.remove("slow");
  }
}

/** @param {Good} good @param {AbortSignal} signal */
async function update(good, signal) {
  const shown = idOf(state.output === null ? state.selected : [state.output]);
  const gesture = state.playing ? "playing" : latestGesture();
  const quick = gesture !== null && gesture === quickGesture && shown === lastShown;
  lastShown = shown;
  // The first picture is never cancelled: a long drag would show nothing until its end.
  const previews = !quick && Math.max(...fullSize(good.program)) > 1.5 * SMALL_SIDE;
  // If it fails, the full one reports why.
  if (previews) await paint(good, false).catch(() => {});
  if (previews && stale) return;
  const waited = await paint(good, true, previews && !state.playing ? signal : undefined);
  quickGesture = state.playing || waited < QUICK_MILLISECONDS ? gesture : null;
  setBusy(false);
  requestAnimationFrame(() => setTimeout(pictureIsOnScreen));
  if (state.playing) return emit("details");
  await pause(DRAWING_MILLISECONDS, signal);
  await fillInDetails(good, signal);
}

/** Brings everything up to date with the last good text. */
export async function refresh() {
  stale = true;
  slowWork.abort();
  if (running) return;
  running = true;
  while (stale && state.good) {
    [stale, slowWork] = [false, new AbortController()];
    setBusy(true);
    const { signal } = slowWork;
    await update(state.good, signal).catch((error) => {
      if (signal.aborted) return;
      byId("status").textContent = messageOf(error).split("\n")[0];
      report(error);
    });
    emit("frame");
  }
  setBusy(false);
  running = false;
}

sendEditsBy(sendEdits);
on(["program", "selection", "time"], refresh);
on(["opened"], () => {
  slowWork.abort();
  screens.forEach(({ holds }) => holds.clear());
});
