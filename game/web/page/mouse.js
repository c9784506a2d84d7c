// The mouse: free in menus, and captured in play.

import { canvas } from "./elements.js";
import { page } from "./page_state.js";
import { reportPointer } from "./screen.js";

/** @import { Player } from "./halfspace.js" */
/** @import { PointerLock } from "./pointer_lock.js" */

/** A wheel's notch scrolls at least this many pixels. A trackpad sends many smaller steps, which are added up. */
const NOTCH_PIXELS = 50;

export class Mouse {
  #player;
  /** @type {Set<number>} */
  #held = new Set();
  #scrolled = 0;

  /**
   * @param {Player} player
   * @param {PointerLock} pointerLock
   */
  constructor(player, pointerLock) {
    this.#player = player;
    canvas.addEventListener("mousemove", (event) => {
      if (page.mode !== "playing") reportPointer(player, event);
      else if (!pointerLock.isAwaited && page.device === "mouse") player.mouse_motion(event.movementX, event.movementY);
    });
    canvas.addEventListener("mousedown", (event) => {
      event.preventDefault();
      canvas.focus();
      const wasOtherDevice = page.device !== "mouse";
      page.device = "mouse";
      // The click that takes the lock does not fire.
      if (pointerLock.isAwaited || (wasOtherDevice && page.mode === "playing")) return pointerLock.retry();
      if (page.mode !== "playing") reportPointer(player, event);
      this.#held.add(event.button);
      player.mouse_button(event.button, true);
    });
    addEventListener("mouseup", (event) => {
      if (!this.#held.delete(event.button)) return;
      // The side buttons would go back and forward in the browser's history.
      event.preventDefault();
      player.mouse_button(event.button, false);
    });
    canvas.addEventListener("wheel", (event) => this.#scroll(event), { passive: false });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  }

  releaseAll() {
    for (const button of this.#held) this.#player.mouse_button(button, false);
    this.#held.clear();
  }

  /** @param {WheelEvent} event */
  #scroll(event) {
    event.preventDefault();
    this.#scrolled += event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : Math.sign(event.deltaY) * NOTCH_PIXELS;
    if (Math.abs(this.#scrolled) < NOTCH_PIXELS) return;
    this.#player.wheel(this.#scrolled > 0);
    this.#scrolled = 0;
  }
}
