// Full screen: keeps the game's option and the browser's state the same.

import { byId, canvas } from "./elements.js";
import { showNotice } from "./messages.js";
import { page } from "./page_state.js";

/**
 * @import { Player } from "./halfspace.js"
 * @typedef {{lock?: (what: string | string[]) => Promise<void>}} Lockable Not every browser has these.
 */

export class FullScreen {
  #player;
  /** The option as it was last acted on. */
  #isWanted = false;

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    document.addEventListener("fullscreenchange", () => {
      this.#isWanted = Boolean(document.fullscreenElement);
      player.set_full_screen(this.#isWanted);
    });
    const toggle = byId("full-screen", HTMLElement);
    toggle.hidden = !document.fullscreenEnabled;
    toggle.addEventListener("click", () => {
      player.set_full_screen(!this.#isWanted);
      this.update();
      canvas.focus();
    });
  }

  /** Follows the option. The browser agrees only soon after a click or a key. */
  update() {
    const isWanted = this.#player.wants_full_screen() && page.mode !== "cover";
    if (isWanted === this.#isWanted) return;
    this.#isWanted = isWanted;
    if (isWanted) void this.#enter();
    else if (document.fullscreenElement) void document.exitFullscreen();
  }

  async #enter() {
    try {
      await document.documentElement.requestFullscreen({ navigationUI: "hide" });
    } catch {
      this.#player.set_full_screen(false);
      if (!document.fullscreenEnabled) showNotice("This browser does not let the page fill the screen.");
      return;
    }
    // Where these are granted, Esc opens the menu without ending full screen, and Ctrl+W crouches forward.
    const { keyboard } = /** @type {{keyboard?: Lockable}} */ (navigator);
    keyboard?.lock?.(["Escape", "KeyW"]).catch(() => {});
    if (page.device === "touch") /** @type {Lockable} */ (screen.orientation).lock?.("landscape").catch(() => {});
  }
}
