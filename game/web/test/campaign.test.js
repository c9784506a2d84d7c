// The published campaign.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { GamePage, launch } from "./game_page.js";
import { Site } from "./sites.js";

const MAX_FIRST_DOWNLOAD = 12e6;

const site = await Site.publish();
const browser = await launch(true);
after(() => browser.close());

test("the first level is playable after at most 12 MB", async (t) => {
  const game = await GamePage.create(t, browser, { viewport: { width: 1280, height: 720 } });
  // The sounds and the second level are fetched after the first. They never come, which shows that nothing waits.
  site.intercept = (path) => {
    const first = [...site.sent.keys()].find((other) => other.startsWith("data/level-"));
    return /^data\/(level|sounds)-/.test(path) && first !== undefined && path !== first;
  };
  await game.page.goto(site.url);
  await game.page.waitForSelector("#play");
  await game.shoot("campaign-cover");
  const start = await game.startNewGame(site.url);
  await game.page.keyboard.down("w");
  await game.untilGame(
    "a walk",
    (now) => Math.hypot(...now.position.map((at, axis) => at - start.position[axis])) > 64,
  );
  await game.shoot("campaign");
  const bytes = [...site.sent.values()].reduce((sum, size) => sum + size);
  t.diagnostic(`${(bytes / 1e6).toFixed(2)} MB`);
  assert.ok(bytes <= MAX_FIRST_DOWNLOAD, `${bytes} bytes`);
  assert.deepEqual(game.errors, []);
});
