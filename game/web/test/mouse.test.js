// Plays in a real window, with the mouse and keys from xdotool, so that the pointer lock is the X server's.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { GamePage, launch, until } from "./game_page.js";
import { halfspace, RANGE, Site } from "./sites.js";

const DEGREES_PER_COUNT = 0.066;
/** After Esc, Chromium refuses the pointer lock for a little more than a second, even to a page that is loaded again. */
const LOCK_COOL_DOWN_MS = 2000;

const site = await Site.publish(RANGE);
const browser = await launch(false);
after(() => browser.close());

/** @param {(string | number)[]} words */
const xdotool = (...words) => execFileSync("xdotool", words.map(String));

/** Runs in the page: keeps the start, length and peak of each buffer of sound. */
function listen() {
  const { start } = AudioBufferSourceNode.prototype;
  /** @type {number[][]} */
  const buffers = [];
  Object.assign(window, { buffers });
  AudioBufferSourceNode.prototype.start = function (when = 0) {
    const samples = this.buffer?.getChannelData(0) ?? new Float32Array();
    buffers.push([Math.round(when * this.context.sampleRate), samples.length, Math.max(...samples)]);
    start.call(this, when);
  };
}

test("a player turns with a locked pointer, kills a machine, saves, reloads and continues", async (t) => {
  const game = await GamePage.create(t, browser, { viewport: null });
  const { page } = game;
  /** @param {{x: number, y: number}} point */
  const click = async ({ x, y }) => {
    const [left, top] = await page.evaluate(() => {
      const border = (outerWidth - innerWidth) / 2;
      return [screenX + border, screenY + outerHeight - innerHeight - border];
    });
    xdotool("mousemove", Math.round(left + x), Math.round(top + y), "click", 1);
  };
  /** @param {string} label */
  const choose = async (label) => click(await game.findRow(label));
  const play = async () => {
    await page.waitForSelector("#play");
    await game.shoot("cover");
    const box = await page.locator("#play").boundingBox();
    assert.ok(box);
    await click({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
    await page.waitForSelector("#cover", { state: "hidden" });
  };
  const isLocked = () => page.evaluate(() => document.pointerLockElement !== null);

  await page.addInitScript(listen);
  await page.goto(site.url);
  assert.equal(await page.title(), "The Range - Halfspace");
  await play();
  await until("the demo behind the menu", async () => (await game.status()).game);
  await game.shoot("menu");
  await choose("Multiplayer");
  assert.match((await game.untilMenu("Multiplayer")).text, /browser cannot play network games/);
  xdotool("key", "Return");
  await choose("New game");
  await choose("Normal");
  await until("the pointer lock", isLocked);
  const start = await game.untilGame("the game to run", (now) => now.tick > 5);
  assert.ok(Math.abs(start.yaw) < 0.1, `taking the lock turned the view to ${start.yaw}`);

  // A turn and a quarter is five times the screen's width.
  const steps = 62;
  const counts = Math.round(450 / DEGREES_PER_COUNT / steps);
  for (let step = 1; step <= steps; step++) {
    xdotool("mousemove_relative", counts, 0);
    const yaw = (720 - step * counts * DEGREES_PER_COUNT) % 360;
    await game.untilGame(`the yaw ${yaw}`, (now) => Math.abs(((now.yaw - yaw + 540) % 360) - 180) < 0.1);
  }
  xdotool("mousedown", 1);
  await game.shoot("firing");
  await game.untilGame("the kill", (now) => now.kills === 1);
  xdotool("mouseup", 1);

  /** @type {number[][]} */
  const buffers = await page.evaluate("buffers");
  assert.ok(
    buffers.some(([, , peak]) => peak > 0.05),
    "there is no sound",
  );
  const gaps = buffers.slice(1).map(([begin], index) => begin - buffers[index][0] - buffers[index][1]);
  assert.ok(
    gaps.every((gap) => gap >= 0),
    "buffers of sound overlap",
  );
  assert.ok(gaps.includes(0), "no buffer of sound follows another exactly");

  xdotool("key", "Escape");
  await game.untilMenu("Menu");
  assert.equal(await isLocked(), false);
  await choose("Save game");
  await choose("Slot 1");
  await until("the save to be stored", async () => "saves/slot-1.save" in (await game.stored()));
  await game.untilGame("the game to go on");

  await sleep(LOCK_COOL_DOWN_MS);
  await page.reload();
  await play();
  await choose("Continue");
  await until("the pointer lock", isLocked);
  const continued = await game.untilGame("the saved game", (now) => now.kills === 1);
  assert.ok(Math.abs(continued.yaw - 270) < 1, `the view is at ${continued.yaw}`);
  xdotool("keydown", "w");
  await game.untilGame("a walk", (now) => now.position[1] < continued.position[1] - 32);
  xdotool("keyup", "w", "key", "Escape");
  await game.untilMenu("Menu");

  // The first of these was stored as the page was left.
  for (const path of ["demos/previous.demo", "demos/last.demo"]) {
    const [result] = JSON.parse(halfspace("demo", "verify", "--json", await game.download(path))).files;
    assert.equal(result.ok, true);
    assert.ok(result.ticks > (path.includes("previous") ? steps : 0), `${path} has ${result.ticks} ticks`);
  }
  assert.deepEqual(game.errors, []);
});
