// Runs Khronos's validator on .gltf files and the images that they name. A warning is a failure.

import assert from "node:assert/strict";
import console from "node:console";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { argv } from "node:process";
import { pathToFileURL, URL } from "node:url";

const validator = createRequire(new URL("../mesh/", import.meta.url))("gltf-validator");

assert(argv.length > 2, "name at least one file");
for (const path of argv.slice(2)) {
  /** @param {string} uri Relative to the file. */
  const fetchBeside = async (uri) => new Uint8Array(await readFile(new URL(uri, pathToFileURL(path))));
  const options = { externalResourceFunction: fetchBeside };
  const { issues } = await validator.validateString(await readFile(path, "utf8"), options);
  assert.equal(issues.numErrors + issues.numWarnings, 0, JSON.stringify(issues, null, 2));
  console.log(`${path}: valid`);
}
