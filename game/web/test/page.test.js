// The rest of the page: gamepads, level changes, pausing, settings and its title.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { GamePage, launch, until } from "./game_page.js";
import { RANGE, Site } from "./sites.js";

const site = await Site.publish(RANGE);
const browser = await launch(true);
after(() => browser.close());

test("a gamepad starts a game, and walks through the exit into a level that is downloaded later", async (t) => {
  const game = await GamePage.create(t, browser);
  const { page } = game;
  // Chromium cannot be given a pad, so this stands in for the Gamepad API.
  await page.addInitScript(() => {
    const buttons = Array.from({ length: 17 }, () => ({ pressed: false }));
    const pad = { index: 0, mapping: "standard", buttons, axes: [0, 0, 0, 0] };
    Object.assign(window, { pad });
    Object.assign(navigator, { getGamepads: () => [null, pad] });
  });
  const pressA = async () => {
    for (const isDown of [true, false]) {
      await page.evaluate(`pad.buttons[0].pressed = ${isDown}`);
      await game.nextFrame();
    }
  };
  const levelsSent = () => [...site.sent.keys()].filter((path) => path.startsWith("data/level-")).length;
  site.sent.clear();
  await page.goto(site.url);
  await page.click("#play");
  await until("the demo behind the menu", async () => (await game.status()).game);
  assert.equal(levelsSent(), 1);
  await pressA();
  await game.untilMenu("Skill");
  await pressA();
  await game.untilGame("the game to run", (now) => now.tick > 5);
  await page.evaluate("pad.axes[1] = -1");
  await game.untilGame("the exit", (now) => now.position[0] > 480);
  await until("the next level's autosave", () =>
    pressA().then(async () => "saves/auto-annex.save" in (await game.stored())),
  );
  assert.equal(levelsSent(), 2);
  await page.evaluate("dispatchEvent(Object.assign(new Event('gamepaddisconnected'), { gamepad: pad }))");
  await game.untilMenu("Menu");
  assert.deepEqual(game.errors, []);
});

test("hiding the page pauses it, settings last, and Quit returns to the cover", async (t) => {
  const game = await GamePage.create(t, browser);
  const { page } = game;
  await game.startNewGame(site.url);
  await page.keyboard.press("F3");
  await until("the settings to be stored", async () => "settings.toml" in (await game.stored()));
  // Chromium never hides a page that is being driven.
  for (const value of [true, false]) {
    await page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  }
  await game.untilMenu("Menu");
  const paused = (await game.status()).game?.tick;
  await game.nextFrame();
  assert.equal((await game.status()).game?.tick, paused);

  await page.reload();
  await page.click("#play");
  assert.match(readFileSync(await game.download("settings.toml"), "utf8"), /statistics = true/);
  await game.choose("Quit");
  await page.click("#play");
  assert.equal((await game.untilMenu("Menu")).rows[0], "Continue");
  assert.deepEqual(game.errors, []);
});

test("a title stays text", async (t) => {
  const title = `</script><img id="made" src=x> "&amp;" {{manifest}}`;
  const titled = await Site.publish(RANGE, "--title", title);
  const { page } = await GamePage.create(t, browser);
  await page.goto(titled.url);
  await page.waitForSelector("#play");
  assert.equal(await page.textContent("h1"), title);
  assert.equal(await page.getAttribute("meta[property='og:title']", "content"), title);
  assert.equal(await page.locator("#made").count(), 0);
});
