// Which results the page asks for, and at what size.

import { nodeAt, shownPort, state } from "./store.js";

/** @import { Ask, Target } from "./api.js" */
/** @import { Good, Pair, Program, Result } from "./types.js" */

/** The longer side of the picture that comes before the full one. */
export const SMALL_SIDE = 256;
export const LARGEST_AUTOMATIC_SIDE = 2048;

/** @param {Result} result */
export function pixelsKey({ key, varying }) {
  return varying ? `${key}@${state.time}` : key;
}

/** The size of the same shape whose longer side is `side`. @param {Pair} size @param {number} side @returns {Pair} */
export function fitted([width, height], side) {
  const scale = side / Math.max(width, height);
  return [Math.max(Math.round(width * scale), 1), Math.max(Math.round(height * scale), 1)];
}

/** @param {Program} program */
export function fullSize({ size }) {
  return fitted(size, state.resolution || Math.min(Math.max(...size), LARGEST_AUTOMATIC_SIDE));
}

/** The chosen output, else the selected node or its port, else the main output. @param {Good} good */
export function shownResult({ program, outline }) {
  const port = program.port?.name === shownPort() ? program.port : null;
  const output = program.outputs.find(({ name }) => name === state.output) ?? port;
  return output?.result ?? nodeAt(state.selected, outline)?.result ?? program.outputs[0].result;
}

/** @param {Good} good @param {Pair} size @param {{result: Result, form: Target["form"]}[]} wants @returns {Ask} */
export function request({ source, program }, size, wants) {
  const targets = wants.map(({ result, form }) => ({ node: result.index, form }));
  return { source, size, targets, time: program.animated ? state.time : undefined };
}
