// Times, in the page, a cold render and then edits to the last colour node.
//
//     TEXGRAPH=target/release/texgraph node .ci/viewer/latency.js graphs/bricks.ron ..
//
// Each time runs from the user's action to the full picture's pixels being on the canvas. It prints
// a line of JSON for each graph, in milliseconds:
// - `cold`: from a change of the whole text, with nothing cached
// - `firstEdit`, `edit`: the first step of a drag of a colour, and the median of the later ones
// - `firstSeen`: that first step, up to the small picture that comes before the full one
// - `coldServer`, `editServer`: the parts of `cold` and `edit` that were spent in the server
// - `coldDrawn`, `editDrawn`: `cold` and `edit` up to the end of the page's next frame, which shows
//   the picture

import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { atRest, launch, withViewer } from "./harness.js";

/** @import { Page } from "playwright-core" */

/** @typedef {{page: number, seen: number, drawn: number, server: number}} Time */

/** Lets the thumbnails that follow each picture finish. */
const PAUSE_MILLISECONDS = 1000;
const EDITS = 7;
const COLD_RENDERS = 3;

/** Gives a control a value, and times the next full picture. @param {Page} page @param {string} selector @param {string} value */
function timed(page, selector, value) {
  return page
    .locator(selector)
    .first()
    .evaluate((/** @type {HTMLInputElement} */ control, value) => {
      return /** @type {Promise<Time>} */ (
        new Promise((resolve, reject) => {
          const [start, listening] = [performance.now(), new AbortController()];
          let seen = Infinity;
          setTimeout(() => reject(new Error("no new picture came")), 120_000);
          addEventListener(
            "picture",
            (event) => {
              const { full, milliseconds } = /** @type {CustomEvent} */ (event).detail;
              seen = Math.min(seen, performance.now() - start);
              if (!full) return;
              listening.abort();
              const page = performance.now() - start;
              const drawn = () =>
                resolve({ page, seen, drawn: performance.now() - start, server: milliseconds });
              requestAnimationFrame(() => setTimeout(drawn));
            },
            listening,
          );
          control.value = value;
          control.dispatchEvent(new Event("input"));
        })
      );
    }, value);
}

/** Selects the node with a colour that is nearest to the main output, and shows that output. @param {Page} page */
async function selectLastColourNode(page) {
  const kind = await page.evaluate(async (path) => {
    const { state, select } = await import(path);
    const { nodes, outputs } = state.outline;
    for (const pending = [outputs[0].source]; pending.length; ) {
      const node = nodes[pending.shift()];
      if (!node) continue;
      select(node.place, true);
      if ([...document.querySelectorAll("#node [type=color]")].some((it) => it.checkVisibility()))
        return node.kind;
      pending.push(...node.inputs.map((/** @type {{source: number}} */ input) => input.source));
    }
  }, `${page.url()}store.js`);
  if (!kind) throw new Error("no node of the main output has a colour");
  return kind;
}

/** @param {Time[]} times */
const median = (times) => [...times].sort((a, b) => a.page - b.page)[times.length >> 1];

/** Opens on a blank graph, so that the cache is empty when the text arrives. @param {Page} page @param {string} text */
async function coldRender(page, text) {
  await page.getByRole("button", { name: "New graph" }).waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "2D" }).click();
  await page.getByLabel("Resolution of the picture").selectOption("1024");
  await page.waitForFunction(() =>
    document.getElementById("status")?.textContent?.startsWith("1024"),
  );
  await page.waitForTimeout(PAUSE_MILLISECONDS);
  return timed(page, "#source textarea", text);
}

/** @param {Page} page */
async function colourEdits(page) {
  await atRest(page);
  const node = await selectLastColourNode(page);
  const times = [];
  for (let step = 0; step <= EDITS; step++) {
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    times.push(
      await timed(
        page,
        "#node [type=color]:visible",
        `#${(0x804020 + step * 0x0a0a0a).toString(16)}`,
      ),
    );
  }
  return { node, times };
}

const browser = await launch();
try {
  for (const path of process.argv.slice(2)) {
    const [text, colds] = [readFileSync(path, "utf8"), /** @type {Time[]} */ ([])];
    let edits = { node: "", times: /** @type {Time[]} */ ([]) };
    for (let run = 0; run < COLD_RENDERS; run++) {
      await withViewer(browser, { folder: dirname(path), args: [] }, async (page) => {
        colds.push(await coldRender(page, text));
        if (run === 0) edits = await colourEdits(page);
      });
    }
    const [cold, firstEdit, edit] = [median(colds), edits.times[0], median(edits.times.slice(1))];
    const times = {
      cold: cold.page,
      firstEdit: firstEdit.page,
      firstSeen: firstEdit.seen,
      edit: edit.page,
      coldServer: cold.server,
      editServer: edit.server,
      coldDrawn: cold.drawn,
      editDrawn: edit.drawn,
    };
    const rounded = Object.entries(times).map(([name, time]) => [name, Math.round(10 * time) / 10]);
    const ratio = Number((edit.page / cold.page).toFixed(3));
    console.log(
      JSON.stringify({
        graph: basename(path),
        node: edits.node,
        ...Object.fromEntries(rounded),
        ratio,
      }),
    );
  }
} finally {
  await browser.close();
}
