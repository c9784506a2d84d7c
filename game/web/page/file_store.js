// Keeps the browser's storage up to date with the game's files, and tells the player when it cannot.

import { Database } from "./database.js";
import { UserFiles } from "./halfspace.js";
import { describe, showNotice } from "./messages.js";

const ADVICE = "To keep a file, download it under Files, at the top of the menu.";

export class FileStore {
  /** The files as the game sees them. */
  files = UserFiles.empty();
  /** The paths whose latest bytes are only in memory. @type {Set<string>} */
  unstored = new Set();
  /** @type {Database | undefined} */
  #database;

  /** @param {string} title Sites on one host share their files only if they have the same title. */
  static async open(title) {
    const store = new FileStore();
    try {
      const database = await Database.open(`halfspace: ${title}`);
      for (const { path, bytes, modified } of await database.readAll()) store.files.restore(path, bytes, modified);
      // What could not be read is not written over.
      store.#database = database;
    } catch (error) {
      const cause = `This browser does not let the page store anything (${describe(error)}).`;
      showNotice(`${cause} Saves and settings last only until the page is closed. ${ADVICE}`);
    }
    return store;
  }

  /** @param {boolean} withGrowth Whether to store the demo that is being recorded too. */
  async flush(withGrowth) {
    await Promise.all(this.files.take_changes(withGrowth).map((path) => this.#store(path)));
  }

  /** @param {string} path Deleting it may make room for the files that did not fit. */
  async delete(path) {
    this.files.delete(path);
    await this.flush(false);
    await Promise.all([...this.unstored].map((other) => this.#store(other)));
  }

  /** @param {string} path */
  async #store(path) {
    const bytes = this.files.bytes(path);
    const modified = this.files.modified(path) ?? 0;
    try {
      if (!this.#database) throw new Error("storage is forbidden");
      await (bytes ? this.#database.put({ path, bytes, modified }) : this.#database.delete(path));
      this.unstored.delete(path);
    } catch (error) {
      // The game writes demos and autosaves unasked. A notice for each would never leave the screen.
      const isAsked = !/^(demos\/|saves\/auto-)/.test(path);
      const isNews = this.#database && this.unstored.size === 0;
      this.unstored.add(path);
      if (bytes && (isAsked || isNews)) showNotice(explain(path, error));
    }
  }
}

/**
 * @param {string} path
 * @param {unknown} error
 */
function explain(path, error) {
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  const cause = isFull ? "the browser's storage is full" : describe(error);
  return `${path} could not be stored: ${cause}. It lasts until the page is closed; what was stored before is safe. ${ADVICE}`;
}
