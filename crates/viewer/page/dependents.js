// What an edit to one node does and does not reach.

/** @import { GraphNode } from "./types.js" */

/** The nodes that one reads. @param {Pick<GraphNode, "inputs">} node */
export const sourcesOf = ({ inputs }) => inputs.flatMap(({ source }) => source ?? []);

/** @param {number} start @param {(node: number) => number[]} next */
function reach(start, next) {
  const found = new Set([start]);
  found.forEach((node) => next(node).forEach((other) => found.add(other)));
  return found;
}

/**
 * The nodes whose pixels it takes to make `shown` again after an edit to `edited`, and which that
 * edit leaves as they are.
 * @param {GraphNode[]} nodes
 * @param {number} edited
 * @param {number} shown
 */
export function unchangedInputs(nodes, edited, shown) {
  const sources = nodes.map(sourcesOf);
  /** @type {number[][]} */
  const readers = nodes.map(() => []);
  for (const node of reach(shown, (it) => sources[it])) {
    sources[node].forEach((source) => readers[source].push(node));
  }
  const changed = reach(edited, (it) => readers[it]);
  const read = new Set([...changed].flatMap((node) => sources[node]));
  return [...read].filter((node) => !changed.has(node)).map((node) => nodes[node]);
}
