// Fetches the levels and the demo that the game asks for, and then the sounds.

import { describe, showNotice } from "./messages.js";
import { download, manifest } from "./site.js";

/**
 * @import { Player } from "./halfspace.js"
 * @import { SiteFile } from "./site.js"
 */

export class Downloader {
  #player;
  #wantsSounds = true;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
  }

  update() {
    /** @type {SiteFile[]} */
    const requests = JSON.parse(this.#player.take_requests());
    for (const file of requests) void this.#fetch(file);
  }

  /** @param {SiteFile} file */
  async #fetch({ path, bytes }) {
    const player = this.#player;
    try {
      player.download_done(
        path,
        await download({ path, bytes }, (done) => player.download_progress(path, done / bytes)),
      );
    } catch (error) {
      return player.download_failed(path, describe(error));
    }
    // The first level has the connection to itself.
    if (this.#wantsSounds && manifest.levels.some((level) => level.file.path === path)) await this.#fetchSounds();
  }

  async #fetchSounds() {
    this.#wantsSounds = false;
    try {
      this.#player.add_sounds(await download(manifest.sounds));
    } catch (error) {
      this.#wantsSounds = true;
      showNotice(`There is no sound, because ${describe(error)}`);
    }
  }
}
