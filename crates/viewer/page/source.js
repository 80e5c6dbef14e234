// The text: a plain text area, over a coloured copy of itself with line numbers and errors.

import { button, byId, changeDetector, fill, h, onceAFrame, prose } from "./dom.js";
import { nodeAround, nodeAt, on, select, setText, state } from "./store.js";

/** A pause this long in typing ends a step of the history. */
const PAUSE_MILLISECONDS = 800;

const TOKENS =
  /(?<comment>\/\/.*|\/\*.*?(?:\*\/|$))|(?<string>"(?:\\.|[^"\\])*(?<closed>")?)|(?<kind>\b[A-Z]\w*)|(?<field>\b[a-z_]\w*)|(?<number>-?\.?\d[\w.]*)/g;

const area = h("textarea", {
  spellcheck: "false",
  autocapitalize: "off",
  wrap: "off",
  "aria-label": "The text of the graph",
});
const copy = h("div", { class: "copy", "aria-hidden": "true" });
const list = h("div", { id: "problems", role: "status" });

/** The lines that `copy` shows, as `openedLines` gives them. @type {string[]} */
let lines = [];

/** Each line behind one more character: a quote if it starts inside a string, else a space. @param {string} text */
function openedLines(text) {
  let inString = false;
  return text.split("\n").map((line) => {
    const opened = (inString ? '"' : " ") + line;
    const last = opened.includes('"') ? [...opened.matchAll(TOKENS)].at(-1)?.groups : undefined;
    inString = Boolean(last?.string && !last.closed);
    return opened;
  });
}

/** @param {string} text One of `openedLines`. */
function colouredLine(text) {
  const line = h("div");
  let at = 1;
  for (const match of text.matchAll(TOKENS)) {
    const [token, groups] = [match[0], match.groups ?? {}];
    const style = groups.string?.includes("$")
      ? "parameter"
      : Object.keys(groups).find((name) => groups[name]);
    const span = h("span", { class: style }, match.index ? token : token.slice(1));
    if (/^"#[\da-f]{3,8}"$/i.test(token))
      span.style.borderBottom = `3px solid ${token.slice(1, -1)}`;
    line.append(text.slice(at, match.index), span);
    at = match.index + token.length;
  }
  line.append(text.slice(at));
  return line;
}

/** Only the lines that differ are coloured again. */
function showText() {
  const next = openedLines(state.text);
  let [head, tail] = [0, 0];
  const most = Math.min(lines.length, next.length);
  while (head < most && lines[head] === next[head]) head++;
  while (head + tail < most && lines.at(-1 - tail) === next.at(-1 - tail)) tail++;
  for (let gone = lines.length - head - tail; gone > 0; gone--) copy.children[head].remove();
  const fresh = document.createDocumentFragment();
  next.slice(head, next.length - tail).forEach((line) => fresh.append(colouredLine(line)));
  copy.insertBefore(fresh, copy.children[head] ?? null);
  lines = next;
  if (area.value !== state.text) replaceArea();
}

/** Leaves the caret at the end of what changed. */
function replaceArea() {
  const [old, { text }] = [area.value, state];
  let same = 0;
  while (same < Math.min(old.length, text.length) && old.at(-1 - same) === text.at(-1 - same))
    same++;
  area.value = text;
  area.setSelectionRange(text.length - same, text.length - same);
}

/** From 0. @param {number} offset */
const lineAt = (offset) => state.outlined.slice(0, offset).split("\n").length - 1;

/** @param {number} line From 0. */
function reveal(line) {
  const [scroller, element] = [
    byId("code"),
    /** @type {HTMLElement | undefined} */ (copy.children[line]),
  ];
  const offset = (element?.offsetTop ?? scroller.scrollTop) - scroller.scrollTop;
  if (offset < 0 || offset > scroller.clientHeight - 60)
    scroller.scrollTop += offset - scroller.clientHeight / 3;
}

const isNewMark = changeDetector();

function showMarks() {
  const node = nodeAt(state.selected);
  const [first, last] = node ? node.span.map(lineAt) : [-1, -1];
  const own = state.problems.filter(({ span }) => span);
  [...copy.children].forEach((element, index) => {
    const problem = own.find(({ line }) => line === index + 1);
    let style = index >= first && index <= last ? "selected" : "";
    if (problem) style = problem.error ? "error" : "warning";
    if (element.className !== style) element.className = style;
    if (problem) element.setAttribute("data-problem", problem.message);
  });
  const moved = isNewMark([state.selected, own[0]?.line]);
  if (moved && document.activeElement !== area)
    reveal(own[0]?.error ? (own[0].line ?? 1) - 1 : first);
}

function showProblems() {
  fill(
    list,
    ...state.problems.map(({ error, message, help, file, line, span }) => {
      const entry = button({ class: error ? "error" : "warning" }, () => {
        if (!span || !line) return;
        area.focus({ preventScroll: true });
        area.setSelectionRange(...span);
        reveal(line - 1);
      });
      const place = line && h("b", {}, file ? `${file}, line ${line}` : `Line ${line}`);
      fill(
        entry,
        place || null,
        h("span", {}, ...prose(message), help && h("small", {}, ...prose(help))),
      );
      return entry;
    }),
  );
}

/** Enter keeps the indentation, and Tab adds to it; after Escape, Tab leaves. @param {KeyboardEvent} event */
function indent(event) {
  if (event.key === "Escape") area.blur();
  if (!["Enter", "Tab"].includes(event.key) || event.shiftKey || event.isComposing) return;
  if (event.key === "Tab" && area.selectionStart !== area.selectionEnd) return;
  event.preventDefault();
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
  const margin = `\n${line.match(/^[ \t]*/)?.[0]}${/[([{]\s*$/.test(line) ? "    " : ""}`;
  area.setRangeText(
    event.key === "Tab" ? "    " : margin,
    area.selectionStart,
    area.selectionEnd,
    "end",
  );
  area.dispatchEvent(new Event("input"));
}

export function startSource() {
  fill(byId("source"), h("div", { id: "code" }, h("div", { class: "sheet" }, copy, area)), list);
  let [gesture, lastKey] = [{}, 0];
  area.addEventListener("input", () => {
    if (performance.now() - lastKey > PAUSE_MILLISECONDS) gesture = {};
    lastKey = performance.now();
    setText(area.value, gesture);
  });
  area.addEventListener("keydown", indent);
  // The sheet scrolls, and grows with the text; the area within it must not.
  area.addEventListener("scroll", () => area.scrollTo(0, 0));
  area.addEventListener("click", () => {
    const node = state.outlined === state.text && nodeAround(area.selectionStart);
    if (node) select(node.place, true);
  });
  on(["text"], showText);
  on(["opened"], () => byId("code").scrollTo(0, 0));
  on(["analysis", "selection"], onceAFrame(showMarks));
  on(["analysis"], showProblems);
}
