// Places the nodes of a graph in columns, with inputs to the left of what reads them.

import { clamp } from "./dom.js";

export const CARD = { width: 164, height: 56 };
const STEP = { x: CARD.width + 44, y: CARD.height + 14 };
const SWEEPS = 8;

/**
 * @param {number[][]} inputs For each item, the items that it reads, in order.
 * @param {number} firstOutput Items from here on are outputs, which share the last column.
 * @returns {{x: number, y: number}[]}
 */
export function layOut(inputs, firstOutput) {
  /** @type {number[][]} */
  const readers = inputs.map(() => []);
  inputs.forEach((read, item) => read.forEach((input) => readers[input].push(item)));
  const order = readersFirst(inputs, readers, firstOutput);
  const depths = inputs.map((_, item) => Number(item < firstOutput));
  for (const item of order) {
    inputs[item].forEach((input) => (depths[input] = Math.max(depths[input], depths[item] + 1)));
  }
  // A node that nothing reads sits just after its inputs, not at the far end of a long wire.
  for (const item of order.filter(
    (it) => it < firstOutput && !readers[it].length && inputs[it].length,
  )) {
    depths[item] = Math.max(Math.min(...inputs[item].map((input) => depths[input])) - 1, 1);
  }
  /** @type {number[][]} */
  const columns = [];
  order.forEach((item) => (columns[depths[item]] ??= []).push(item));
  const rows = inputs.map(() => 0);
  columns.forEach((column) =>
    column.forEach((item, row) => (rows[item] = row - column.length / 2)),
  );
  // No taller than it must be, since the pane is wide and low.
  const height = columns.reduce((most, column) => Math.max(most, column.length), 0) + 1;
  // A graph with an error may leave a column empty, such as that of its outputs.
  const filled = columns.filter(Boolean);
  for (let sweep = SWEEPS; sweep >= 0; sweep--) {
    const leftwards = sweep % 2 === 0;
    /** @param {number} item */
    const wish = (item) => {
      const near = leftwards && readers[item].length ? readers[item] : inputs[item];
      /** The nudge keeps a node's inputs in their order. @param {number} other */
      const rowBy = (other) => rows[other] + 0.01 * Math.max(inputs[other].indexOf(item), 0);
      /** Short wires matter more. @param {number} other */
      const weight = (other) => 1 / Math.max((depths[other] - depths[item]) ** 2, 1);
      const total = near.reduce((sum, other) => sum + weight(other), 0);
      return total
        ? near.reduce((sum, other) => sum + weight(other) * rowBy(other), 0) / total
        : rows[item];
    };
    (leftwards ? filled : [...filled].reverse()).forEach((column) =>
      settle(column, wish, rows, height),
    );
  }
  const top = rows.reduce((least, row) => Math.min(least, row), Infinity);
  return inputs.map((_, item) => ({
    x: (columns.length - 1 - depths[item]) * STEP.x,
    y: Math.round((rows[item] - top) * STEP.y),
  }));
}

/**
 * Each item after all that read it. Items on a cycle, which is an error, come last.
 * @param {number[][]} inputs
 * @param {number[][]} readers
 * @param {number} firstOutput
 */
function readersFirst(inputs, readers, firstOutput) {
  const waiting = readers.map((list) => list.length);
  const items = [...inputs.keys()];
  const pending = [...items.slice(firstOutput), ...items.slice(0, firstOutput)]
    .filter((it) => !waiting[it])
    .reverse();
  const order = [];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    order.push(item);
    pending.push(...inputs[item].filter((input) => --waiting[input] === 0).reverse());
  }
  return [...order, ...items.filter((item) => waiting[item] > 0)];
}

/**
 * Puts a column's items as near to their wishes as they can be without overlapping: neighbours
 * that would overlap move as one block.
 * @param {number[]} column
 * @param {(item: number) => number} wish
 * @param {number[]} rows
 * @param {number} height The rows stay within this band about 0.
 */
function settle(column, wish, rows, height) {
  const wishes = column.map((item) => ({ item, row: wish(item) })).sort((a, b) => a.row - b.row);
  /** @type {{sum: number, count: number}[]} */
  const blocks = [];
  wishes.forEach(({ row }, index) => {
    const block = { sum: row - index, count: 1 };
    for (
      let last = blocks.at(-1);
      last && last.sum / last.count > block.sum / block.count;
      last = blocks.at(-1)
    ) {
      [block.sum, block.count] = [block.sum + last.sum, block.count + last.count];
      blocks.pop();
    }
    blocks.push(block);
  });
  const offsets = blocks.flatMap(({ sum, count }) => Array(count).fill(sum / count));
  wishes.forEach(
    ({ item }, index) =>
      (rows[item] = clamp(offsets[index], -height / 2, height / 2 - column.length) + index),
  );
}
