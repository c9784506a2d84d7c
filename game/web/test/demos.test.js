// Demos in the browser: their hashes, links to them, and files that are dropped on the page.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";

import { GamePage, launch } from "./game_page.js";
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

test("demos of mods' scripts give the same hashes in WebAssembly, also where a script is stopped", async (t) => {
  const folders = ["gadgets", "keypad", "flanker", "ctf"].map((name) => join(ROOT, "examples", name, "tests"));
  const scripts = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  assert.ok(scripts.length > 0);
  /** @param {string} script */
  const record = (script) => halfspace("demo", "run", script, "--record", `${basename(script, ".txt")}.demo`);
  scripts.forEach(record);
  assert.throws(() => record(join(ROOT, "tests/runaway/runaway.txt")), /stopped for the game at tick 1/);
  const names = [...scripts.map((script) => basename(script, ".txt")), "runaway"];
  const game = await GamePage.create(t, browser);
  for (const name of names) {
    // A site has one set of mods.
    const scripted = await Site.publish(join(work, `${name}.demo`));
    await game.page.goto(`${scripted.url}?demo=nothing`);
    await game.untilText("#notices", /no demo called nothing/);
    const [native] = JSON.parse(halfspace("demo", "verify", "--json", `${name}.demo`)).files;
    assert.deepEqual(await game.page.evaluate(runDemo, { name }), [native.ticks], name);
  }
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
