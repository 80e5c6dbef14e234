// Opening, saving, and following changes that other programs make.

import { call, Refusal, setup } from "./api.js";
import { button, byId, dialog, fill, h, messageOf, pause, report, toast } from "./dom.js";
import { analyse, emit, on, openSource, setText, settled, state } from "./store.js";

/** @typedef {{text: string, revision: string}} Opened */

const RETRY_MILLISECONDS = 2000;
const BLANK = 'Graph(\n    outputs: {\n        "albedo": 0.5,\n    },\n)\n';

export const isDirty = () => state.text !== state.cleanText;

/** Saves and looks at the disk go one at a time, or a save would pass for another program's. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @param {() => Promise<unknown>} task */
function inTurn(task) {
  const done = queue.then(task);
  queue = done.catch(() => {});
  return done;
}

/** @param {string} name */
export async function openFile(name) {
  /** @type {Opened | null} */
  const opened = await call("open", { name });
  if (!opened) throw new Error(`${name} is gone`);
  await openSource({ name, text: opened.text }, opened.revision);
}

/** @param {string} name @param {string | null} revision */
function write(name, revision) {
  return inTurn(async () => {
    await settled();
    const { text } = state;
    const saved = await call("save", { name, text, revision });
    Object.assign(state, { name, cleanText: text, revision: saved.revision });
    emit("saved");
    toast(`Saved ${name}`);
  });
}

export async function save() {
  // A box that is being typed in gives its value when it is left.
  if (document.activeElement?.closest("#inspector"))
    /** @type {HTMLElement} */ (document.activeElement).blur();
  if (state.revision === null) return saveAs();
  await write(state.name, state.revision).catch((error) => {
    const conflict = error instanceof Refusal && error.status === 409;
    report(conflict ? `Not saved: ${error.message}` : error);
    if (conflict) inTurn(lookAtDisk).catch(report);
  });
}

export function saveAs() {
  const name = h("input", {
    value: state.name,
    "aria-label": "File name",
    autofocus: true,
    required: true,
    spellcheck: "false",
  });
  const problem = h("p", { class: "problem" });
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const file = /\.ron$/i.test(name.value) ? name.value : `${name.value}.ron`;
    write(file, file === state.name ? state.revision : null).then(
      () => element.close(),
      (error) => fill(problem, messageOf(error)),
    );
  };
  const form = h(
    "form",
    { onsubmit },
    name,
    h("small", {}, `In ${setup.folder}`),
    problem,
    h("button", { class: "accent" }, "Save"),
  );
  const element = dialog("Save as", "form", form);
  name.setSelectionRange(0, state.name.replace(/\.ron$/i, "").length);
}

/** @param {Opened} disk */
function adopt({ text, revision }) {
  Object.assign(state, { cleanText: text, revision });
  emit("saved");
}

async function lookAtDisk() {
  const { name, revision } = state;
  /** @type {Opened | null} */
  const disk = revision === null ? null : await call("open", { name });
  if (name !== state.name) return;
  if (!disk || disk.revision === state.revision) return fill(byId("banner"));
  const load = () => (adopt(disk), setText(disk.text));
  if (!isDirty() || disk.text === state.text) return load();
  fill(
    byId("banner"),
    h("span", {}, `${name} has changed on disk, and you have edits that are not saved.`),
    button({ text: "Load the file", title: "Undo brings your edits back" }, load),
    button({ text: "Keep my edits", title: "The next save replaces the file" }, () => adopt(disk)),
  );
}

export async function watch() {
  for (let { changes } = setup; ; ) {
    try {
      const known = changes;
      ({ changes } = await call("watch", { changes }));
      byId("offline").hidden = true;
      if (changes === known) continue;
      await inTurn(lookAtDisk).catch(report);
      analyse();
    } catch {
      byId("offline").hidden = false;
      await pause(RETRY_MILLISECONDS);
    }
  }
}

export const openBlank = () => openSource({ name: "untitled.ron", text: BLANK }, null);

on(["opened", "saved"], () => fill(byId("banner")));
addEventListener("beforeunload", (event) => isDirty() && event.preventDefault());
