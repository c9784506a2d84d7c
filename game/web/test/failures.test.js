// Each failure gets a clear message, and loses no earlier save.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";

import { GamePage, launch, until } from "./game_page.js";
import { RANGE, Site } from "./sites.js";

const site = await Site.publish(RANGE);
const browser = await launch(true);
after(() => browser.close());
afterEach(() => (site.intercept = () => false));

/** @type {Record<string, (bytes: Buffer, response: import("node:http").ServerResponse) => unknown>} */
const FAULTS = {
  missing: (_, response) => response.writeHead(404).end(),
  flipped: (bytes, response) => response.end(bytes.map((byte, index) => byte ^ Number(index === bytes.length >> 1))),
  short: (bytes, response) => response.end(bytes.subarray(0, bytes.length >> 1)),
  dropped: (_, response) => response.destroy(),
};

/**
 * @param {string} part Of the paths of the files that are to fail.
 * @param {string} fault
 */
function breakFiles(part, fault) {
  site.intercept = (path, bytes, response) => path.includes(part) && (FAULTS[fault](bytes, response), true);
}

/** Runs in the page: uses up its storage, as another game on the same host might. */
async function fillStorage() {
  const request = indexedDB.open("other");
  request.onupgradeneeded = () => request.result.createObjectStore("noise", { autoIncrement: true });
  await new Promise((resolve) => (request.onsuccess = resolve));
  for (let size = 1 << 16; size >= 1 << 10;) {
    const transaction = request.result.transaction("noise", "readwrite");
    transaction.objectStore("noise").add(crypto.getRandomValues(new Uint8Array(size)));
    const { type } = await new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
    if (type === "abort") size /= 2;
  }
}

test("a missing or damaged player is named with the cause", async (t) => {
  const game = await GamePage.create(t, browser);
  /** @type {[string, string, RegExp][]} */
  const cases = [
    ["data/module-", "missing", /data\/module-\w+\.bin could not be downloaded: the server answered 404/],
    ["data/module-", "flipped", /data\/module-\w+\.bin is damaged/],
    ["data/mods-", "short", /data\/mods-\w+\.bin is damaged/],
    ["data/mods-", "dropped", /data\/mods-\w+\.bin could not be downloaded: the connection failed/],
    ["/touch.js", "missing", /scripts is missing or damaged/],
    ["/touch.js", "short", /scripts is missing or damaged/],
  ];
  for (const [part, fault, message] of cases) {
    breakFiles(part, fault);
    await game.page.goto(site.url);
    await game.untilText("#failure", message);
  }
  await game.shoot("failure");
  await game.page.goto(pathToFileURL(join(site.folder, "index.html")).href);
  await game.untilText("#failure", /Serve its folder over HTTP/);
});

test("a browser without SIMD is told so, and downloads no module", async (t) => {
  const game = await GamePage.create(t, browser);
  // Chromium can no longer switch SIMD off. Such a browser refuses the type v128.
  await game.page.addInitScript(() => {
    const { validate } = WebAssembly;
    WebAssembly.validate = (bytes) => !(bytes instanceof Uint8Array && bytes.includes(0x7b)) && validate(bytes);
  });
  site.sent.clear();
  await game.page.goto(site.url);
  await game.untilText("#failure", /no WebAssembly SIMD/);
  assert.ok([...site.sent.keys()].every((path) => !path.endsWith(".bin")));
});

test("a level that cannot be had is named, and the save continues once it can", async (t) => {
  const game = await GamePage.create(t, browser);
  await game.startNewGame(site.url);
  await game.page.keyboard.press("F5");
  const saved = await until("the save", async () => (await game.stored())["saves/quick.save"]);
  breakFiles("data/level-", "missing");
  await game.page.reload();
  await game.page.click("#play");
  await game.choose("Continue");
  assert.match((await game.untilMenu("Stopped")).text, /data\/level-\w+\.bin could not be downloaded.*404/);
  await game.nextFrame();
  await game.shoot("level-missing");
  await game.choose("OK");
  breakFiles("data/level-", "flipped");
  await game.choose("Continue");
  assert.match((await game.untilMenu("Stopped")).text, /data\/level-\w+\.bin is damaged/);
  await game.choose("OK");
  site.intercept = () => false;
  await game.choose("Continue");
  await game.untilGame("the saved game");
  assert.equal((await game.stored())["saves/quick.save"], saved);
});

test("without its sounds the game plays, and says why it is silent", async (t) => {
  const game = await GamePage.create(t, browser);
  breakFiles("data/sounds-", "short");
  await game.page.goto(site.url);
  await game.untilText("#notices", /no sound, because data\/sounds-\w+\.bin is damaged/);
  await game.startNewGame(site.url);
  assert.deepEqual(game.errors, []);
});

test("full storage is reported, and the earlier save is still there", async (t) => {
  const game = await GamePage.create(t, browser);
  const { page } = game;
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 1 << 20 });
  await game.startNewGame(site.url);
  await page.keyboard.press("F5");
  const saved = await until("the save", async () => (await game.stored())["saves/quick.save"]);
  await page.evaluate(fillStorage);
  await page.keyboard.press("F5");
  await game.untilText("#notices", /saves\/quick\.save could not be stored: the browser's storage is full/);
  await game.shoot("storage-full");
  assert.equal((await game.stored())["saves/quick.save"], saved);
  await page.reload();
  await page.click("#play");
  await game.choose("Load game");
  await game.choose("Quick: The Range");
  await game.untilGame("the earlier save", (now) => now.tick > 5);
});

test("with storage forbidden the game plays, and a save can be downloaded", async (t) => {
  const game = await GamePage.create(t, browser);
  await game.page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("The user denied permission", "SecurityError");
    };
  });
  await game.page.goto(site.url);
  await game.untilText("#notices", /does not let the page store anything/);
  await game.startNewGame(site.url);
  await game.page.keyboard.press("F5");
  await game.untilText("#notices", /saves\/quick\.save could not be stored: storage is forbidden/);
  await game.page.keyboard.press("Escape");
  await game.untilMenu("Menu");
  await game.download("saves/quick.save");
  assert.deepEqual(game.errors, []);
});
