// Starts the viewer and a browser, for the tests, the timings and the screenshot.

import { execFileSync, spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

/** @import { Browser, Page } from "playwright-core" */

export const TEXGRAPH = resolve(process.env.TEXGRAPH ?? "target/release/texgraph");

export function launch() {
  const name = process.env.CHROMIUM ?? "chromium";
  const executablePath = execFileSync("which", [name], { encoding: "utf8" }).trim();
  // WebGL runs in software, and the rest of the page is quicker without it.
  const args = ["--disable-quic", "--enable-unsafe-swiftshader", "--disable-gpu"];
  return chromium.launch({ executablePath, args });
}

/**
 * Runs `texgraph view` in a folder, has `use` work its page, and stops both. It fails if the page
 * throws, or asks anything of another server.
 * @template T
 * @param {Browser} browser
 * @param {{folder: string, args: string[], width?: number, height?: number}} options
 * @param {(page: Page) => Promise<T>} use
 */
export async function withViewer(browser, { folder, args, width = 1366, height = 768 }, use) {
  const server = spawn(TEXGRAPH, ["view", ...args], { cwd: folder });
  const page = await browser.newPage({ viewport: { width, height } });
  try {
    let said = "";
    server.stderr.on("data", (text) => (said += text));
    const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    if (!address) throw new Error(`the viewer did not start: ${said}`);
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on(
      "request",
      (request) => request.url().startsWith(address) || faults.push(`asked for ${request.url()}`),
    );
    page.on(
      "console",
      (line) => /Content.Security.Policy|GL_INVALID/.test(line.text()) && faults.push(line.text()),
    );
    await page.goto(address);
    await page.waitForSelector(".card", { state: "attached" });
    const result = await use(page).catch((error) => {
      throw faults.length ? new Error(faults.join("\n"), { cause: error }) : error;
    });
    if (faults.length) throw new Error(faults.join("\n"));
    return result;
  } finally {
    await page.close();
    server.kill();
  }
}

/** Waits until every node has its thumbnail and its time. @param {Page} page */
export async function atRest(page) {
  await page.waitForFunction(() => {
    const timed = [...document.querySelectorAll(".card:not(.output) .time")].every(
      (it) => it.textContent,
    );
    const drawn = !document.querySelector('.card canvas[width="1"][height="1"]');
    return timed && drawn && !document.querySelector("[aria-busy=true]");
  });
}
