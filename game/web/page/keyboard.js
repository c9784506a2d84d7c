// The keyboard.

import { page } from "./page_state.js";

/** @import { Player } from "./halfspace.js" */
/** @import { PointerLock } from "./pointer_lock.js" */

export class Keyboard {
  #player;
  #pointerLock;
  /** @type {Set<string>} */
  #held = new Set();

  /**
   * @param {Player} player
   * @param {PointerLock} pointerLock
   */
  constructor(player, pointerLock) {
    this.#player = player;
    this.#pointerLock = pointerLock;
    addEventListener("keydown", (event) => this.#press(event));
    addEventListener("keyup", ({ code }) => {
      // macOS reports no release of the keys that went down with Command.
      if (code.startsWith("Meta")) this.releaseAll();
      if (this.#held.delete(code)) player.key(code, false);
    });
    // Crouching forward is Ctrl+W, which closes the tab and cannot be prevented. The browser can ask first.
    addEventListener("beforeunload", (event) => {
      const isCtrlHeld = this.#held.has("ControlLeft") || this.#held.has("ControlRight");
      if (page.mode === "playing" && isCtrlHeld) event.preventDefault();
    });
  }

  releaseAll() {
    for (const code of this.#held) this.#player.key(code, false);
    this.#held.clear();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const { code, key } = event;
    const isShortcut = (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph");
    if (!page.takesInput || event.target instanceof HTMLButtonElement || event.metaKey) return;
    if (code === "Escape" && this.#pointerLock.wasJustLost) return;
    page.device = "mouse";
    if (code !== "Escape") this.#pointerLock.retry();
    if (!event.repeat && this.#player.key(code, true)) this.#held.add(code);
    if ([...key].length === 1 && !isShortcut) this.#player.text(key);
    // Outside play, the browser keeps its shortcuts, and Tab reaches the page's buttons from a menu.
    const isForBrowser = page.mode !== "playing" && (isShortcut || (code === "Tab" && page.mode === "menu"));
    if (this.#held.has(code) && !isForBrowser) event.preventDefault();
  }
}
