// The bars around the picture: what is shown, in 2D or 3D, at what size and time.

import { timings } from "./details.js";
import { button, byId, changeDetector, fill, h, icon, menu, press, segments } from "./dom.js";
import { refresh } from "./renderer.js";
import {
  nameOf,
  nodeAt,
  on,
  outputNames,
  pickPreset,
  select,
  shownPort,
  setTime,
  showOutput,
  showPort,
  state,
  titleOf,
} from "./store.js";
import { LARGEST_AUTOMATIC_SIDE, shownResult } from "./targets.js";

const LOOP_MILLISECONDS = 4000;

const SIDES = [256, 512, 1024, 2048, 4096];

/** Until the user picks a mode, each graph opens in the one that suits it. */
let [picked, suited] = [false, false];

const modes = segments(/** @type {const} */ (["2D", "3D", "Both"]), setMode);
const resolution = menu(
  "Resolution of the picture",
  [
    ["0", "Own size"],
    ...SIDES.map((side) => /** @type {[string, string]} */ ([`${side}`, `${side} px`])),
  ],
  (side) => setResolution(Number(side)),
);

/** @param {number} side */
function setResolution(side) {
  state.resolution = side;
  timings.clear();
  refresh();
}

/** @param {"2D" | "3D" | "Both"} mode */
function setMode(mode, byUser = true) {
  picked ||= byUser;
  modes.show(mode);
  [byId("picture").hidden, byId("scene").hidden] = [mode === "3D", mode === "2D"];
  refresh();
}

/** Shows a heightmap in 3D, finely enough for its texture. @param {number} side The longest of either image. */
export function showTerrain(side) {
  setMode("3D");
  const own = Math.max(...(state.good?.program.size ?? [0]));
  const enough = SIDES.find((it) => it >= Math.min(side, LARGEST_AUTOMATIC_SIDE)) ?? 0;
  if (side <= own || enough <= own) return;
  resolution.value = String(enough);
  setResolution(enough);
}

function suitMode() {
  if (picked || suited || !state.good) return;
  suited = true;
  const { outputs, terrain } = state.good.program;
  setMode(terrain || outputs.some(({ name }) => name === "normal") ? "Both" : "2D", false);
}

function outputTabs() {
  const tabs = h("nav", { class: "tabs", "aria-label": "What is shown" });
  const areNewTabs = changeDetector();
  on(["analysis", "selection"], () => {
    const node = nodeAt(state.selected);
    const names = outputNames();
    const caption = node && (shownPort() ?? nameOf(node) ?? titleOf(node));
    if (areNewTabs([names, caption])) {
      const own =
        caption &&
        button({ text: caption, title: "The selected node", class: "node" }, () =>
          state.port ? showPort(state.port) : select(state.selected),
        );
      fill(tabs, own, ...names.map((name) => button({ text: name }, () => showOutput(name))));
    }
    const chosen = state.output === null ? 0 : names.indexOf(state.output) + (node ? 1 : 0);
    [...tabs.children].forEach((tab, index) => press(tab, index === chosen));
  });
  return tabs;
}

function presetMenu() {
  const element = menu("Preset", [], (name) => pickPreset(name || null));
  const areNewPresets = changeDetector();
  element.hidden = true;
  on(["analysis"], () => {
    const names = state.outline.presets.map(({ name }) => name);
    if (areNewPresets(names)) {
      const options = names.map((name) => h("option", { value: name }, name));
      fill(element, h("option", { value: "" }, "No preset"), ...options);
    }
    [element.hidden, element.value] = [!names.length, state.preset ?? ""];
  });
  return element;
}

function timeline() {
  let origin = 0;
  const slider = h("input", { type: "range", min: 0, max: 1, step: 0.001, "aria-label": "Time" });
  const caption = h("output");
  const play = button({ icon: "play", title: "Play or pause", class: "quiet" }, () => {
    state.playing = !state.playing;
    origin = performance.now() - state.time * LOOP_MILLISECONDS;
    setTime(state.time);
  });
  const element = h("div", { class: "timeline", hidden: true }, play, slider, caption);
  slider.addEventListener("input", () => ((state.playing = false), setTime(slider.valueAsNumber)));
  // The next frame is asked for when the last has come, so a slow graph drops frames and keeps time.
  on(["frame"], () => {
    requestAnimationFrame(
      (now) => state.playing && setTime((Math.max(now - origin, 0) / LOOP_MILLISECONDS) % 1),
    );
  });
  const isNewState = changeDetector();
  on(["analysis", "time"], () => {
    element.hidden = !state.good?.program.animated;
    state.playing &&= !element.hidden;
    [slider.valueAsNumber, caption.textContent] = [state.time, `$time ${state.time.toFixed(2)}`];
    if (isNewState(state.playing)) fill(play, icon(state.playing ? "pause" : "play"));
  });
  return element;
}

export function startStage() {
  on(["opened"], () => (suited = false));
  on(["analysis"], suitMode);
  const format = h("span", { id: "format" });
  fill(byId("stage-bar"), outputTabs(), presetMenu(), modes.element);
  fill(byId("stage-foot"), format, h("output", { id: "status" }), timeline(), resolution);
  on(["analysis", "selection"], () => {
    format.textContent = state.good && shownResult(state.good).format;
    byId("stale").hidden = !state.problems.some(({ error }) => error);
    byId("stale").textContent = state.good
      ? "The graph has an error. This is the last good picture."
      : "The graph has an error.";
  });
}
