// What the page does besides playing: demos as links, dropped files, gamepads, level changes and settings.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";

import { GamePage, launch, until } from "./game_page.js";
import { runDemo } from "./run_demo.js";
import { halfspace, RANGE, ROOT, Site, work } from "./sites.js";

const GOLDEN = join(ROOT, "tests/golden");
const goldenDemos = readdirSync(GOLDEN).filter((name) => name.endsWith(".demo"));

const site = await Site.publish(RANGE);
const browser = await launch(true);
after(() => browser.close());

test("the golden demos give the same hashes in WebAssembly, and each is a link", async (t) => {
  assert.ok(goldenDemos.length > 0);
  const golden = await Site.publish(...goldenDemos.map((name) => join(GOLDEN, name)));
  const game = await GamePage.create(t, browser);
  await game.page.goto(`${golden.url}?demo=nothing`);
  await game.untilText("#notices", /no demo called nothing/);
  for (const name of goldenDemos) {
    const [native] = JSON.parse(halfspace("demo", "verify", "--json", join(GOLDEN, name))).files;
    assert.deepEqual(await game.page.evaluate(runDemo, { name: basename(name, ".demo") }), [native.ticks], name);
  }
  for (const link of ["", "?demo=weapons"]) {
    await game.page.goto(golden.url + link);
    await game.untilGame("the demo to play with no click", (now) => now.tick > 30);
  }
  await game.shoot("demo");
  await game.page.keyboard.press("End");
  const [weapons] = JSON.parse(halfspace("demo", "verify", "--json", join(GOLDEN, "weapons.demo"))).files;
  await game.untilGame("the last tick of that demo", (now) => now.tick === weapons.ticks);
  assert.deepEqual(game.errors, []);
});

test("the desktop game's demo and save open when they are dropped, and other files are explained", async (t) => {
  writeFileSync(join(work, "walk.txt"), `level "${RANGE}"\nlook 180 0\nwait 20\nsave walk.save\n`);
  halfspace("demo", "record", "walk.txt");
  const game = await GamePage.create(t, browser);
  await game.page.goto(site.url);
  await game.page.waitForSelector("#play");
  await game.drop("walk.demo", readFileSync(join(work, "walk.demo")));
  await game.untilGame("the demo's end", (now) => now.tick === 20 && now.yaw === 180);
  const save = readFileSync(join(work, "walk.save"));
  await game.drop("walk.save", save);
  await game.page.waitForSelector("body[data-mode=playing]");
  await game.page.keyboard.press("x");
  await game.untilGame("the saved game", (now) => now.tick > 20 && now.yaw === 180);

  await game.drop("boss.demo", readFileSync(join(GOLDEN, "boss.demo")));
  await game.untilText("#notices", /boss\.demo: this site (does not have|has another version of) the level/);
  await game.drop("half.save", save.subarray(0, save.length / 2));
  await game.untilText("#notices", /half\.save: cut short/);
  await game.drop("<img src=x>.txt", Buffer.from("hello"));
  await game.untilText("#notices", /<img src=x>\.txt: it is not a Halfspace demo or save/);
  await game.shoot("notices");
  await game.untilGame("the game to go on");
  assert.deepEqual(game.errors, []);
});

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
