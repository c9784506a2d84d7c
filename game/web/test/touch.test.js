// Plays by touch, at a phone's size.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { GamePage, launch, until } from "./game_page.js";
import { RANGE, Site } from "./sites.js";

const PHONE = { viewport: { width: 844, height: 390 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };
const DEGREES_PER_PIXEL = 5 * 0.066;

const site = await Site.publish(RANGE);
const browser = await launch(true);
after(() => browser.close());

test("a player turns by dragging, kills a machine, saves, reloads and continues", async (t) => {
  const game = await GamePage.create(t, browser, PHONE);
  const { page } = game;
  const screen = await page.context().newCDPSession(page);
  /** @type {(type: "touchStart" | "touchMove" | "touchEnd", ...points: {x: number, y: number}[]) => Promise<unknown>} */
  const touch = (type, ...points) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: points.map((point, id) => ({ ...point, id })) });
  /** @param {string} label */
  const choose = async (label) => {
    const { x, y } = await game.findRow(label);
    await page.touchscreen.tap(x, y);
  };
  const play = async () => {
    await page.waitForSelector("#play");
    await game.shoot("phone-cover");
    await page.tap("#play");
  };

  await page.goto(site.url);
  await play();
  await choose("New game");
  await game.nextFrame();
  await game.shoot("phone-menu");
  await choose("Normal");
  await game.untilGame("the game to run", (now) => now.tick > 5);

  await touch("touchStart", { x: 400, y: 120 });
  await touch("touchMove", { x: 400 + 90 / DEGREES_PER_PIXEL, y: 120 });
  await touch("touchEnd");
  await game.untilGame("a quarter turn", (now) => Math.abs(now.yaw - 270) < 1);
  const fire = await page.locator("[data-action=fire]").boundingBox();
  assert.ok(fire);
  await touch("touchStart", { x: fire.x + fire.width / 2, y: fire.y + fire.height / 2 });
  await game.shoot("phone-firing");
  await game.untilGame("the kill", (now) => now.kills === 1);
  await touch("touchEnd");

  await page.tap("[data-key=Escape]");
  await choose("Save game");
  await choose("Slot 1");
  await until("the save to be stored", async () => "saves/slot-1.save" in (await game.stored()));
  await page.reload();
  await play();
  await choose("Continue");
  const continued = await game.untilGame("the saved game", (now) => now.kills === 1);

  // Both thumbs at once.
  await page.waitForSelector("#stick");
  await touch("touchStart", { x: 150, y: 250 }, { x: 500, y: 150 });
  await touch("touchMove", { x: 150, y: 190 }, { x: 500, y: 180 });
  await game.untilGame("a walk", (now) => now.position[1] < continued.position[1] - 32);
  await game.untilGame("a look down", (now) => now.pitch > 5);
  await touch("touchEnd");
  assert.deepEqual(game.errors, []);
});

test("on an upright phone, the controls are below the picture and a drag scrolls a menu", async (t) => {
  const game = await GamePage.create(t, browser, { ...PHONE, viewport: { width: 390, height: 760 } });
  const { page } = game;
  /** @param {string} label */
  const choose = async (label) => {
    const { x, y } = await game.findRow(label);
    await page.touchscreen.tap(x, y);
  };
  await page.goto(site.url);
  await page.waitForSelector("#play");
  await game.shoot("upright-cover");
  await page.tap("#play");
  await choose("New game");
  await choose("Normal");
  await game.untilGame("the game to run", (now) => now.tick > 5);
  await game.shoot("upright");
  const [picture, use] = await Promise.all(["canvas", "[data-action=use]"].map((it) => page.locator(it).boundingBox()));
  assert.ok(picture && use && use.y > picture.y + picture.height);

  await page.tap("[data-key=Escape]");
  await choose("Options");
  await choose("Mouse and keys");
  const { x, y } = await game.findRow("Use");
  const screen = await page.context().newCDPSession(page);
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x, y: y - 120 }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.ok((await game.findRow("Use")).y < y - 40);
});
