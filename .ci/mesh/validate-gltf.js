// Runs Khronos's glTF validator on each .glb or .gltf file named, and on the images that it names.
// Exits with 1 on any error or warning.

import console from "node:console";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import process from "node:process";
import { pathToFileURL, URL } from "node:url";

/**
 * @typedef {{ code: string, message: string, severity: number, pointer?: string }} Issue
 * @typedef {{ issues: { messages: Issue[] } }} Report
 */

/**
 * The package ships no types.
 * @type {{ validateBytes(data: Uint8Array, options: object): Promise<Report> }}
 */
const validator = createRequire(import.meta.url)("gltf-validator");

/** Severities run from 0, an error, to 3, a hint. */
const WARNING = 1;

/**
 * Lists a file's errors and warnings.
 * @param {string} path
 * @returns {Promise<string[]>}
 */
async function faults(path) {
  /** @param {string} uri Relative to the file. */
  const fetchBeside = async (uri) => new Uint8Array(await readFile(new URL(uri, pathToFileURL(path))));
  try {
    const bytes = new Uint8Array(await readFile(path));
    const options = { externalResourceFunction: fetchBeside, maxIssues: 0 };
    const report = await validator.validateBytes(bytes, options);
    return report.issues.messages
      .filter((issue) => issue.severity <= WARNING)
      .map((issue) => `${issue.code} ${issue.pointer ?? ""}: ${issue.message}`);
  } catch (error) {
    return [`cannot be read: ${String(error)}`];
  }
}

const paths = process.argv.slice(2);
if (paths.length === 0) {
  console.error("usage: node validate-gltf.js FILE...");
  process.exitCode = 2;
}
for (const path of paths) {
  const found = await faults(path);
  console.log(`${path}: ${found.slice(0, 20).join("\n  ") || "ok"}`);
  if (found.length > 0) {
    process.exitCode = 1;
  }
}
