// Racing a ghost and taking over in the browser, and the page that `demo verify --report` writes.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { GamePage, launch, until } from "./game_page.js";
import { halfspace, RANGE, Site, work } from "./sites.js";

const site = await Site.publish(RANGE);
const browser = await launch(true);
after(() => browser.close());

// It walks a little way, and then stands for long enough to be beaten on a busy machine.
const SLOW_RUN = "hold 40 forward\nwait 3600\nuntil 600 finished holding forward\n";
writeFileSync(join(work, "slow.txt"), `level "${RANGE}"\n${SLOW_RUN}`);
halfspace("demo", "run", "slow.txt", "--record", "slow.demo");
const slow = readFileSync(join(work, "slow.demo"));

/**
 * A page that shows `demo`.
 * @param {import("node:test").TestContext} t
 * @param {Buffer} demo
 */
async function watching(t, demo) {
  const game = await GamePage.create(t, browser);
  await game.page.goto(site.url);
  await game.page.waitForSelector("#play");
  await game.drop("slow.demo", demo);
  await game.untilGame("the demo to play", (now) => now.tick > 45);
  return game;
}

/** @param {GamePage} game */
async function runToTheExit(game) {
  await game.page.keyboard.down("w");
  const end = await game.untilGame("the exit", (now) => now.finished);
  await game.page.keyboard.up("w");
  return end;
}

test("a dropped demo is raced, and the run that beats it is kept as the best", async (t) => {
  const game = await watching(t, slow);
  await game.page.keyboard.press("g");
  const start = await game.untilGame("the race to wait at the start", (now) => now.tick === 0 && now.ghost);
  await game.page.keyboard.press("e");
  await game.untilGame("the ghost to lead", (now) => now.ghost && now.ghost[0] > start.position[0] + 160);
  await game.shoot("ghost");
  const end = await runToTheExit(game);
  await game.untilGame("a record", (now) => now.record);
  await game.shoot("race-results");
  const best = await until("the best run to be stored", async () =>
    Object.keys(await game.stored()).find((path) => path.startsWith("demos/best-range-1-")),
  );
  await game.page.keyboard.press("Escape");
  const info = JSON.parse(halfspace("demo", "info", "--json", await game.download(best)));
  assert.deepEqual([info.clean, info.input, info.levels[0].finish_tick], [true, "player", end.tick]);
  assert.deepEqual(game.errors, []);
});

test("a demo is taken over, and the desktop game verifies the result", async (t) => {
  const game = await watching(t, slow);
  await game.page.keyboard.press("t");
  const start = await game.untilGame("the take-over", (now) => now.ghost);
  assert.equal((await runToTheExit(game)).record, false);
  await game.page.keyboard.press("Escape");
  await game.untilMenu("Menu");
  const info = JSON.parse(halfspace("demo", "info", "--json", await game.download("demos/last.demo")));
  assert.deepEqual([info.verified, info.clean, info.take_overs], [true, false, [start.tick]]);
  assert.deepEqual(game.errors, []);
});

test("the report of a failure shows its frames, and a name in it stays text", async (t) => {
  const lane = 'carve(box([0, 0, 0], [600, 128, 128]));\nentity("info_player_start", [48, 64, 24]);\n';
  const name = "<img src=x onerror=document.title=1>";
  writeFileSync(join(work, "lane.rhai"), lane);
  writeFileSync(join(work, "lane.txt"), "level lane.rhai\nhold 120 forward\n");
  halfspace("demo", "record", "lane.txt");
  const wall = `entity("func_wall", box([300, 0, 0], [316, 128, 128]), #{ targetname: "${name}" });`;
  writeFileSync(join(work, "lane.rhai"), lane + wall);
  assert.throws(() => halfspace("demo", "verify", "lane.demo", "--current", "--report", "report", "--coverage"));
  const { page } = await GamePage.create(t, browser);
  await page.goto(pathToFileURL(join(work, "report/index.html")).href);
  assert.ok((await page.innerText("section.failure pre")).includes(name));
  const widths = await page.evaluate(() => [...document.images].map((image) => image.naturalWidth));
  assert.deepEqual(widths, [640, 640, 640, 640, 1280, 1280]);
});
