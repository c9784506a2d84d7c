// The browser's frame beside the native one on one thread, on the bot's run through each level of the campaign.
// `.ci/browser-test bench [LEVEL...]` runs it.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { launch } from "./game_page.js";
import { runDemo } from "./run_demo.js";
import { halfspace, ROOT, Site, work } from "./sites.js";

/** @type {[number, number]} */
const SIZE = [960, 540];
const TICKS = 3600;

const campaign = readFileSync(join(ROOT, "assets/data/levels/campaign.txt"), "utf8").match(/^\w+/gm) ?? [];
const levels = process.argv.length > 2 ? process.argv.slice(2) : campaign;
for (const level of levels) {
  writeFileSync(join(work, `${level}.txt`), `level ${level}\ngod on\nbot ${TICKS}\n`);
  halfspace("demo", "record", `${level}.txt`);
}
const site = await Site.publish(...levels.map((level) => `${level}.demo`));
const browser = await launch(true);
const page = await browser.newPage();
// With no demo named, the page stays on its cover and draws nothing.
await page.goto(`${site.url}?demo=`);

console.log("| Level | Frames | Native mean / p99, ms | Chromium mean / p99, ms | Ratio of means |");
console.log("| --- | --- | --- | --- | --- |");
for (const level of levels) {
  const native = JSON.parse(halfspace("bench", `${level}.demo`, "--size", SIZE.join("x"), "--threads", "1", "--json"));
  const times = (await page.evaluate(runDemo, { name: level, size: SIZE })).sort((a, b) => a - b);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const p99 = times[Math.ceil(times.length * 0.99) - 1];
  const figures = [[native.mean_ms, native.p99_ms], [mean, p99], [mean / native.mean_ms]];
  const cells = figures.map((cell) => cell.map((figure) => figure.toFixed(2)).join(" / "));
  console.log(`| ${[level, times.length, ...cells].join(" | ")} |`);
}
await browser.close();
