// Drives the published page in Chromium. Nothing here sleeps and hopes, so a busy machine only makes a test slower.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

import { work } from "./sites.js";

/**
 * @import { Browser, BrowserContextOptions, Page } from "playwright-core"
 * @typedef {{title: string, text: string, rows: string[], selected: number}} Menu
 * @typedef {{finished: boolean, ghost: number[] | null, record: boolean}} Race
 * @typedef {{tick: number, kills: number, position: number[], yaw: number, pitch: number} & Race} Game
 * @typedef {{menu: Menu | null, game: Game | null}} Status
 */

/** How long any one thing may take. */
const PATIENCE_MS = 1000 * Number(process.env.PATIENCE ?? 90);
/** Chromium is to talk to the test's server and to nothing else. */
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** @param {boolean} headless */
export function launch(headless) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const args = [...OFFLINE, "--disable-gpu", "--window-position=0,0", "--window-size=1280,800"];
  return chromium.launch({ executablePath, headless, args });
}

/**
 * Waits until `probe` gives something truthy, and returns that.
 * @template T
 * @param {string} what
 * @param {() => Promise<T>} probe
 */
export async function until(what, probe) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(40)) {
    const found = await probe();
    if (found) return found;
  }
  assert.fail(`gave up waiting for ${what}`);
}

export class GamePage {
  /** The page's uncaught errors. @type {Error[]} */
  errors = [];

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.errors.push(error));
  }

  /**
   * A page of a new user, which is closed after the test.
   * @param {import("node:test").TestContext} test
   * @param {Browser} browser
   * @param {BrowserContextOptions} [options]
   */
  static async create(test, browser, options = { viewport: { width: 960, height: 600 } }) {
    const context = await browser.newContext(options);
    test.after(() => context.close());
    return new GamePage(await context.newPage());
  }

  /** @returns {Promise<Status>} */
  status() {
    return this.page.evaluate(async () => {
      const { started } = await import([...document.scripts].find((script) => script.src)?.src ?? "");
      return JSON.parse((await started).status());
    });
  }

  /**
   * Waits for the player's state to meet a condition, with no menu open.
   * @param {string} what
   * @param {(game: Game) => unknown} [holds]
   */
  untilGame(what, holds = () => true) {
    return until(what, async () => {
      const { game, menu } = await this.status();
      return game && !menu && holds(game) ? game : undefined;
    });
  }

  /** @param {string} title */
  untilMenu(title) {
    return until(`the page ${title}`, async () => {
      const { menu } = await this.status();
      return menu?.title === title ? menu : undefined;
    });
  }

  /** Waits until a frame has been drawn of all the input so far. */
  async nextFrame() {
    await this.page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
  }

  /**
   * Where a menu's row is on the page. It is found by hovering, so the test holds no copy of the layout.
   * @param {string} label
   */
  async findRow(label) {
    await until(`the row ${label}`, async () => (await this.status()).menu?.rows.some((row) => row.startsWith(label)));
    await this.nextFrame();
    return this.page.evaluate(async (label) => {
      const { started } = await import([...document.scripts].find((script) => script.src)?.src ?? "");
      const player = await started;
      const { x, y, width, height } = document.querySelector("canvas")?.getBoundingClientRect() ?? new DOMRect();
      const across = JSON.parse(player.status()).menu.title === "Menu" ? 0.15 : 0.45;
      /** @param {number} down */
      const selects = (down) => {
        player.pointer(across, down);
        const { rows, selected } = JSON.parse(player.status()).menu;
        return rows[selected].startsWith(label);
      };
      // Above and below the rows the selection stays, so a row is what selects it from both directions.
      const places = Array.from({ length: 200 }, (_, index) => index / 200);
      places.forEach(selects);
      const upward = places.toReversed().filter(selects);
      const onRow = places.filter(selects).filter((place) => upward.includes(place));
      const down = onRow[0] === 0 ? onRow[onRow.length - 4] : onRow[3];
      return { x: x + across * width, y: y + down * height };
    }, label);
  }

  /** @param {string} label Chooses a menu's row with the keyboard. */
  async choose(label) {
    await until(`the row ${label}`, async () => {
      const { menu } = await this.status();
      if (menu?.rows[menu.selected].startsWith(label)) return true;
      if (menu) await this.page.keyboard.press("ArrowDown");
      return false;
    });
    await this.page.keyboard.press("Enter");
  }

  /** @param {string} url Goes from the cover into a new game, with the keyboard. */
  async startNewGame(url) {
    await this.page.goto(url);
    await this.page.click("#play");
    await this.choose("New game");
    await this.choose("Normal");
    return this.untilGame("the game to run", (game) => game.tick > 5);
  }

  /** The files in the browser's storage, each with when it was written. @returns {Promise<Record<string, number>>} */
  stored() {
    return this.page.evaluate(async () => {
      /** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const name = (await indexedDB.databases()).find((it) => it.name?.startsWith("halfspace"))?.name ?? "";
      const database = await result(indexedDB.open(name));
      const files = await result(database.transaction("files").objectStore("files").getAll());
      database.close();
      return Object.fromEntries(files.map((file) => [file.path, file.modified]));
    });
  }

  /** @param {string} path Downloads one of the player's files from the menu, and returns where it is. */
  async download(path) {
    await this.page.click("#open-files");
    const row = this.page.locator("#file-list li", { hasText: path });
    const [download] = await Promise.all([this.page.waitForEvent("download"), row.getByText("Download").click()]);
    const saved = join(work, download.suggestedFilename());
    await download.saveAs(saved);
    await this.shoot("files");
    await this.page.getByText("Close", { exact: true }).click();
    return saved;
  }

  /**
   * @param {string} name
   * @param {Buffer} bytes
   */
  async drop(name, bytes) {
    const file = { name, base64: bytes.toString("base64") };
    await this.page.evaluate(({ name, base64 }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, file);
  }

  /**
   * Waits for a message to show.
   * @param {string} selector
   * @param {RegExp} hasText
   */
  untilText(selector, hasText) {
    return this.page.locator(selector, { hasText }).waitFor();
  }

  /** @param {string} name Keeps a screenshot, if $SCREENSHOTS names a folder. */
  async shoot(name) {
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}
