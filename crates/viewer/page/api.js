// Requests to the server. Addresses are relative, so each carries the token.

/** @import { Pair, Setup, Source } from "./types.js" */

export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} name @param {object} body @param {AbortSignal} [signal] */
async function post(name, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const request = { method: "POST", headers, body: JSON.stringify(body), signal };
  const response = await fetch(`api/${name}`, request).catch((error) => {
    throw signal?.aborted
      ? error
      : new Error("The viewer does not answer. Is `texgraph view` still running?");
  });
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response;
}

/** @param {string} name @param {object} [body] @param {AbortSignal} [signal] */
export async function call(name, body = {}, signal) {
  return (await post(name, body, signal)).json();
}

/** @typedef {{node: number, form: "bytes" | "stretched" | "signed" | "floats" | "timed"}} Target */

/**
 * @typedef {object} Rendered
 * @property {Pair} size
 * @property {(index: number) => ImageData} image
 * @property {(index: number) => Float32Array} floats
 * @property {(Pair | null)[]} ranges The extremes of each stretched or float target.
 * @property {number | null} picture What to call it when probing.
 * @property {Pair[]} times The index and milliseconds of each node that ran.
 * @property {number} reused
 * @property {number} milliseconds
 */

/**
 * Aborting the signal cancels the render in the server too.
 * @param {{source: Source, size: Pair, time?: number, targets?: Target[], probed?: boolean}} ask
 * @param {AbortSignal} [signal]
 * @returns {Promise<Rendered>}
 */
export async function render(ask, signal) {
  const buffer = await (await post("render", ask, signal)).arrayBuffer();
  const end = buffer.byteLength - 4;
  const length = new DataView(buffer).getUint32(end, true);
  const note = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, end - length, length)));
  const [width, height] = ask.size;
  const bytes = 4 * width * height;
  return {
    ...note,
    size: ask.size,
    image: (index) => new ImageData(new Uint8ClampedArray(buffer, index * bytes, bytes), width),
    floats: (index) => new Float32Array(buffer, index * bytes, bytes / 4),
  };
}

/** @type {Setup} */
export const setup = await call("start");
