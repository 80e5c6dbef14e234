// Takes the picture for the manual: node screenshot.js GRAPH NODE OUT.jpg

import { basename, dirname } from "node:path";
import { atRest, launch, withViewer } from "./harness.js";

const [graph, node, path] = process.argv.slice(2);
const browser = await launch();
try {
  const options = { folder: dirname(graph), args: [basename(graph)], width: 1600, height: 900 };
  await withViewer(browser, options, async (page) => {
    await atRest(page);
    await page.locator(".card .face", { hasText: node }).first().dispatchEvent("click");
    await page.locator(".tabs").getByText("albedo", { exact: true }).last().click();
    await atRest(page);
    await page.mouse.move(0, 0);
    await page.screenshot({ path, quality: 72 });
  });
} finally {
  await browser.close();
}
