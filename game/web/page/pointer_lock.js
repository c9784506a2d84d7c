// Pointer lock. A browser grants it only soon after a click or a key, and takes it back at Esc.

import { byId, canvas } from "./elements.js";
import { showNotice } from "./messages.js";

/** Some browsers also report the Esc that ended the lock, which would close the menu that has just opened. */
const ESCAPE_MS = 200;
/** After Esc, Chrome refuses the lock for a little more than a second. */
const COOL_DOWN_MS = 2000;
/** After this many refusals of a click, the page is not allowed the lock at all, as in a sandboxed frame. */
const MAX_REFUSALS = 2;

export class PointerLock {
  #prompt = byId("resume", HTMLElement);
  #isWanted = false;
  #hasAsked = false;
  #isReleasing = false;
  #lostAt = -Infinity;
  #refusals = "requestPointerLock" in canvas ? 0 : MAX_REFUSALS;

  /** @param {() => void} onLost Called when the user ends the lock. */
  constructor(onLost) {
    document.addEventListener("pointerlockchange", () => {
      if (this.isLocked) {
        this.#refusals = 0;
      } else if (this.#isReleasing) {
        this.#isReleasing = false;
      } else {
        this.#lostAt = performance.now();
        onLost();
      }
    });
  }

  get isLocked() {
    return document.pointerLockElement === canvas;
  }

  /** Whether the game is to stand still until the player can aim. */
  get isAwaited() {
    return this.#isWanted && !this.isLocked && this.#refusals < MAX_REFUSALS;
  }

  get wasJustLost() {
    return performance.now() - this.#lostAt < ESCAPE_MS;
  }

  /** @param {boolean} isWanted */
  update(isWanted) {
    this.#isWanted = isWanted;
    if (this.isAwaited && !this.#hasAsked) void this.#request(false);
    this.#hasAsked = isWanted;
    if (!isWanted && this.isLocked && !this.#isReleasing) {
      this.#isReleasing = true;
      document.exitPointerLock();
    }
    if (!this.isAwaited) this.#prompt.hidden = true;
  }

  /** Asks again, within a click or a key press. */
  retry() {
    if (this.isAwaited) void this.#request(performance.now() - this.#lostAt > COOL_DOWN_MS);
  }

  /** @param {boolean} shouldSucceed */
  async #request(shouldSucceed) {
    // Motion without the system's acceleration is not to be had everywhere.
    if ((await requestLock({ unadjustedMovement: true })) || (await requestLock({}))) return;
    this.#prompt.hidden = false;
    if (shouldSucceed && ++this.#refusals === MAX_REFUSALS) {
      showNotice("This page may not capture the mouse, so the view stops at its edge. Open it in a tab of its own.");
    }
  }
}

/**
 * Older browsers answer with an event, and newer ones with a promise too.
 * @param {PointerLockOptions} options
 * @returns {Promise<boolean>}
 */
function requestLock(options) {
  return new Promise((resolve) => {
    const promise = /** @type {Promise<void> | undefined} */ (canvas.requestPointerLock(options));
    promise?.then(
      () => resolve(true),
      () => resolve(false),
    );
    document.onpointerlockerror = promise ? null : () => resolve(false);
    document.onpointerlockchange = promise ? null : () => resolve(true);
  });
}
