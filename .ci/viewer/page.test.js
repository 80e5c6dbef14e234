// The page, worked as a user works it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { atRest, launch, TEXGRAPH, withViewer } from "./harness.js";

/** @import { Locator, Page } from "playwright-core" */

const WALL = `// A wall, naïvely. 🧱
Graph(
    size: 512,
    params: {
        "lift": Param(default: 0, min: -0.5, max: 0.5, doc: "<b>Lighter</b>"), // keep me
    },
    nodes: {
        "<img src=x>": Perlin(scale: 4),
        "height": Brightness(input: "<img src=x>", amount: "$lift"),
    },
    outputs: {
        "albedo": Colorize(input: "height", stops: [(0, "#000"), (1, "#f80")]),
        "roughness": 0.25,
        "height": "height",
    },
)
`;

const browser = await launch();
after(() => browser.close());

/** A test in a new folder with these files. @param {string} title @param {Record<string, string>} files @param {string[]} args @param {(page: Page, folder: Folder) => Promise<void>} steps @param {(folder: Folder) => void} [setUp] */
function scenario(title, files, args, steps, setUp) {
  test(title, () => {
    const folder = new Folder();
    Object.entries(files).forEach(([name, text]) => folder.write(name, text));
    setUp?.(folder);
    return withViewer(browser, { folder: folder.path, args }, (page) => steps(page, folder));
  });
}

class Folder {
  path = mkdtempSync(join(process.env.SCRATCH ?? tmpdir(), "viewer-"));
  read = (/** @type {string} */ name) => readFileSync(join(this.path, name));
  write = (/** @type {string} */ name, /** @type {string} */ text) =>
    writeFileSync(join(this.path, name), text);
  list = (/** @type {string} */ name) => readdirSync(join(this.path, name)).sort();
  run = (/** @type {string} */ args) =>
    execFileSync(TEXGRAPH, args.split(" "), { cwd: this.path, stdio: "pipe" });
}

/**
 * Reads a value until it passes, for up to 20 seconds.
 * @template T
 * @param {() => Promise<T> | T} read
 * @param {(value: T) => unknown} passes
 */
async function until(read, passes) {
  for (
    const deadline = Date.now() + 20_000;
    ;
    await new Promise((resolve) => setTimeout(resolve, 40))
  ) {
    const value = await read();
    if (passes(value)) return value;
    assert(
      Date.now() < deadline,
      `${passes} never held; the last value was ${JSON.stringify(value)}`,
    );
  }
}

/** The mean red, green and blue of the picture. @param {Page} page */
const colour = (page) =>
  page.evaluate(() => {
    const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("pixels"));
    const data =
      canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    const sums = [0, 0, 0, 0];
    for (let at = 0; at < data.length; at++) sums[at % 4] += data[at];
    return sums.slice(0, 3).map((sum) => Math.round((4 * sum) / data.length));
  });

const area = (/** @type {Page} */ page) => page.getByLabel("The text of the graph");
const textBecomes = (/** @type {Page} */ page, /** @type {string | RegExp} */ wanted) =>
  until(
    () => area(page).inputValue(),
    (text) => (typeof wanted === "string" ? text === wanted : wanted.test(text)),
  );
const press = (/** @type {Page | Locator} */ page, /** @type {string} */ name) =>
  page.getByRole("button", { name, exact: true }).last().click();
const card = (/** @type {Page} */ page, /** @type {string} */ text) =>
  page.locator(".card", { hasText: text }).first();

/** A point at these shares of an element's width and height. @param {Locator} element @returns {Promise<[number, number]>} */
async function point(element, across = 0.5, down = 0.5) {
  const box = await element.boundingBox();
  assert(box);
  return [box.x + across * box.width, box.y + down * box.height];
}

/** @param {Page} page @param {[number, number]} from @param {[number, number]} to */
async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

/** Does something, and gives the colours of the next 3D frame. @param {Page} page @param {() => Promise<unknown>} action */
async function frameAfter(page, action) {
  const frame = await page.evaluateHandle(() => {
    const seen = { covered: -1, colour: [0, 0, 0] };
    /** @param {Event} event */
    const look = ({ target }) => {
      const copy = new OffscreenCanvas(32, 32).getContext("2d");
      copy?.drawImage(/** @type {HTMLCanvasElement} */ (target), 0, 0, 32, 32);
      const data = [...(copy?.getImageData(0, 0, 32, 32).data ?? [])];
      const sums = [0, 1, 2, 3].map((channel) =>
        data.reduce((sum, value, at) => sum + (at % 4 === channel ? value : 0), 0),
      );
      Object.assign(seen, {
        covered: sums[3] / 255 / 1024,
        colour: sums.slice(0, 3).map((sum) => (255 * sum) / sums[3]),
      });
    };
    addEventListener("drawn", look, { once: true });
    return seen;
  });
  await action();
  return until(
    () => frame.jsonValue(),
    ({ covered }) => covered >= 0,
  );
}

scenario(
  "controls change the pixels, and only their own bit of the text",
  { "wall.ron": WALL },
  ["wall.ron"],
  async (page, folder) => {
    await atRest(page);
    assert.equal(await page.locator("main img, aside b").count(), 0, "names and docs stay text");
    const [before] = await colour(page);
    const sizes = await page.evaluateHandle(() => {
      /** @type {boolean[]} */
      const full = [];
      addEventListener("picture", (event) =>
        full.push(/** @type {CustomEvent} */ (event).detail.full),
      );
      return full;
    });
    const slider = page.getByRole("slider", { name: "lift" });
    await drag(page, await point(slider), await point(slider, 1.05));
    const lifted = WALL.replace("default: 0,", "default: 0.5,");
    await textBecomes(page, lifted);
    await until(
      () => colour(page),
      ([red]) => red > before + 80,
    );
    assert.equal(
      (
        await until(
          () => sizes.jsonValue(),
          (full) => full.at(-1),
        )
      )[0],
      false,
      "a small picture comes first",
    );

    await press(page, "Undo");
    await textBecomes(page, WALL);
    await until(
      () => colour(page),
      ([red]) => red === before,
    );
    await page.keyboard.press("Control+Shift+Z");
    await textBecomes(page, lifted);

    await card(page, "Colorize").click();
    await press(page, "Stop 2");
    await page.getByLabel("Colour of the stop", { exact: true }).fill("#0000ff");
    await until(
      () => colour(page),
      ([red, , blue]) => red === 0 && blue > 200,
    );
    await until(
      () => page.locator("#status").textContent(),
      (status) => /512 × 512 · [12] ran, [12] reused/.test(status ?? ""),
    );
    await page.mouse.click(...(await point(page.locator(".ramp"))));
    const edited = lifted.replace('(1, "#f80")', '(0.5, "#000080"), (1, "#0000ff")');
    await textBecomes(page, edited);
    await page.keyboard.press("Control+S");
    await until(
      () => folder.read("wall.ron").toString(),
      (text) => text === edited,
    );

    await press(page.locator(".tabs"), "roughness");
    await page.mouse.move(...(await point(page.locator("#picture"))));
    await until(
      () => page.locator("#probe").textContent(),
      (text) => /2\d\d, 25\d +value 0\.2500/.test(text ?? ""),
    );
    await press(page.locator(".tabs"), "albedo");
    await press(page, "B");
    await until(
      () => colour(page),
      ([red, green, blue]) => red > 200 && red === green && red === blue,
    );
    // The coloured copy of the text must lie exactly under the text area that takes the click.
    await page.mouse.click(
      ...(await point(page.locator(".copy .kind", { hasText: "Perlin" }), 0.02)),
    );
    const caret = await area(page).evaluate(
      (/** @type {HTMLTextAreaElement} */ it) => it.selectionStart,
    );
    assert.equal(caret, edited.indexOf("Perlin"));
    await page.getByRole("heading", { name: "Perlin" }).waitFor();
    await press(page, "New seed");
    await textBecomes(page, /size: 512,\n {4}seed: \d+,\n {4}params/);
  },
);

scenario(
  "a texture is built from the catalogue, saved and exported",
  {},
  [],
  async (page, folder) => {
    await press(page, "New graph");
    /** @param {string} query */
    const add = async (query) => {
      const count = await page.locator(".card").count();
      await press(page, "Add node");
      await page.keyboard.type(query);
      await page.keyboard.press("Enter");
      await until(
        () => page.locator(".card").count(),
        (now) => now > count,
      );
    };
    await add("perlin");
    await add("invert");
    await add("colorize");
    await textBecomes(
      page,
      /"invert": Invert\(input: "perlin"\),\n +"colorize": Colorize\(\s*input: "invert"[^]*"albedo": "colorize"/,
    );
    await add("voronoi");
    await drag(
      page,
      await point(card(page, "Voronoi").locator(".outlet")),
      await point(card(page, "Invert")),
    );
    await textBecomes(page, /Invert\(input: "voronoi"\)/);
    await page.getByLabel("output", { exact: true }).selectOption("Edges");
    await textBecomes(page, /output: Edges/);
    await page.getByLabel("Use as an output").selectOption("height");
    await textBecomes(page, /"height": "voronoi"/);
    for (const kind of ["Invert", "Perlin"]) {
      await card(page, kind).click();
      await page.keyboard.press("Delete");
      await card(page, kind).waitFor({ state: "detached" });
    }
    await textBecomes(page, /Colorize\(\s*input: "voronoi"/);
    await press(page, "Add node");
    await page.keyboard.type("use");
    await page.keyboard.press("Enter");
    await press(page, "std:cracks");
    await page.locator(".arguments").getByRole("slider").first().press("End");
    const text = await textBecomes(page, /Use\(path: "std:cracks", params: \{"\w+": [\d.]+\}\)/);

    await press(page, "Save");
    await page.keyboard.type("cracks");
    await page.keyboard.press("Enter");
    await page.getByText("Saved cracks.ron").waitFor();
    assert.equal(folder.read("cracks.ron").toString(), text);

    await press(page, "Export");
    const form = page.getByRole("dialog");
    await form.getByLabel("Width").fill("96");
    await form.getByLabel("Height", { exact: true }).fill("64");
    await press(form, "Export");
    await form.getByText("export/cracks_height.png").waitFor();
    await press(form, "Mesh");
    await form.getByLabel("Mesh height").fill("20");
    await press(form, "Export");
    await form.getByText("export/cracks.glb").waitFor();
    folder.run("render cracks.ron --size 96x64 -o wanted/");
    folder.run("mesh cracks.ron --size 96x64 --height 20 --max-error 0.005 -o wanted/cracks.glb");
    assert.deepEqual(folder.list("export"), folder.list("wanted"));
    folder
      .list("wanted")
      .forEach((name) =>
        assert(folder.read(`export/${name}`).equals(folder.read(`wanted/${name}`)), name),
      );
  },
);

const MAIN =
  '// Parts.\nMultiply(\n    a: Use(path: "part.ron"),\n    b: Image(path: "tint.png"),\n)\n';

/** @param {Folder} folder @param {string} graph */
function tint(folder, graph) {
  folder.write("tint.ron", graph);
  folder.run("render tint.ron --size 32 -o tint.png");
}

scenario(
  "the page follows the disk, and never overwrites it unasked",
  { "main.ron": MAIN, "part.ron": '"#fff"' },
  ["main.ron"],
  async (page, folder) => {
    const becomes = (/** @type {string} */ wanted) =>
      until(
        () => colour(page),
        (now) => now.join() === wanted,
      );
    await becomes("255,255,255");
    folder.write("part.ron", '"#ff0"');
    await becomes("255,255,0");
    tint(folder, '"#0ff"');
    await becomes("0,255,0");

    folder.write("main.ron", MAIN.replace("b: Image", "b: Imago"));
    await page.locator("#problems", { hasText: /Line 4.*Imago/ }).waitFor();
    await page.locator(".copy > .error:nth-child(4)").waitFor();
    await page.getByText("last good picture").waitFor();
    await becomes("0,255,0");
    folder.write("main.ron", '"#00f"');
    await becomes("0,0,255");
    assert.equal(await page.locator("#problems").textContent(), "");

    await area(page).fill('"#f00"');
    await becomes("255,0,0");
    folder.write("main.ron", '"#808080"');
    await page.locator("#banner", { hasText: "changed on disk" }).waitFor();
    await press(page, "Save");
    await page.getByText("Not saved:").waitFor();
    assert.equal(folder.read("main.ron").toString(), '"#808080"');
    await press(page, "Keep my edits");
    await press(page, "Save");
    await until(
      () => folder.read("main.ron").toString(),
      (text) => text === '"#f00"',
    );

    await area(page).fill('Graph(size: 64, outputs: {"out": "$time"})');
    await press(page, "Play or pause");
    const [first] = await until(
      () => colour(page),
      ([red, green]) => red > 0 && red === green,
    );
    await until(
      () => colour(page),
      ([red]) => red !== first,
    );
  },
  (folder) => tint(folder, '"#fff"'),
);

scenario(
  "a material is lit on each shape",
  { "wall.ron": WALL.replace("512", "64") },
  ["wall.ron"],
  async (page) => {
    await atRest(page);
    const frames = [await frameAfter(page, () => press(page, "3D"))];
    for (const shape of ["Cube", "Plane"]) {
      frames.push(await frameAfter(page, () => page.getByLabel("Shape").selectOption(shape)));
    }
    for (const {
      covered,
      colour: [red, green, blue],
    } of frames) {
      assert(
        covered > 0.1 && covered < 0.8 && red > 50 && red > green && green > blue,
        JSON.stringify(frames),
      );
    }
    assert.equal(new Set(frames.map(({ covered }) => covered)).size, 3);
  },
);

scenario(
  "a heightmap is a terrain with its texture, and two cameras",
  { "hills.ron": "Perlin(scale: 2)" },
  ["hills.png", "--texture", "tint.png"],
  async (page) => {
    const readout = () => page.locator("#camera").textContent();
    const start = await until(readout, (text) => /x -?\d+ +y \d+ +z -?\d+/.test(text ?? ""));
    const scene = page.locator("#scene");
    const { covered, colour } = await frameAfter(page, async () =>
      drag(page, await point(scene), await point(scene, 0.6)),
    );
    assert(covered > 0.1 && colour[1] > 2 * colour[0], `${covered} is covered in ${colour}`);
    await until(readout, (text) => text !== start);
    await press(page, "Fly");
    const hovering = await until(readout, (text) => text?.includes("to fly"));
    await page.keyboard.down("w");
    await until(readout, (text) => text !== hovering);
    await page.keyboard.up("w");
  },
  (folder) => (
    folder.run("render hills.ron --size 65 --depth 16 -o hills.png"),
    tint(folder, '"#2a2"')
  ),
);
