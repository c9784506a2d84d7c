// The main loop. It connects the player to the page's devices, downloads and storage, and has no game logic.

import { AudioOutput } from "./audio_output.js";
import { Downloader } from "./downloader.js";
import { canvas } from "./elements.js";
import { FullScreen } from "./full_screen.js";
import { Gamepads } from "./gamepads.js";
import { Keyboard } from "./keyboard.js";
import { hasFailed } from "./messages.js";
import { Mouse } from "./mouse.js";
import { page } from "./page_state.js";
import { PointerLock } from "./pointer_lock.js";
import { present } from "./screen.js";
import { Touch } from "./touch.js";

/**
 * @import { FileStore } from "./file_store.js"
 * @import { Player } from "./halfspace.js"
 */

/** How often the demo that is being recorded is stored. */
const RECORDING_MS = 10_000;
/** A frame may come this much early, or a cap at the display's own rate would skip some. */
const CAP_SLACK_MS = 3;

export class MainLoop {
  #player;
  #memory;
  #store;
  #audio = new AudioOutput();
  #pointerLock = new PointerLock(() => this.#pause());
  #downloader;
  #fullScreen;
  #gamepads;
  #touch;
  #devices;
  #lastFrame = 0;
  #lastStored = 0;

  /**
   * Starts behind the cover, where the game only downloads its first level.
   * @param {Player} player
   * @param {WebAssembly.Memory} memory
   * @param {FileStore} store
   * @param {(error: unknown) => void} onCrash
   */
  constructor(player, memory, store, onCrash) {
    this.#player = player;
    this.#memory = memory;
    this.#store = store;
    this.#downloader = new Downloader(player);
    this.#fullScreen = new FullScreen(player);
    this.#gamepads = new Gamepads(player);
    this.#touch = new Touch(player);
    this.#devices = [
      new Keyboard(player, this.#pointerLock),
      new Mouse(player, this.#pointerLock),
      this.#gamepads,
      this.#touch,
    ];

    addEventListener("blur", () => this.#setFocus(false));
    addEventListener("focus", () => this.#setFocus(true));
    // A hidden page gets no frames, and may never be shown again.
    document.addEventListener("visibilitychange", () => {
      this.#setFocus(!document.hidden);
      this.#lastFrame = performance.now();
    });
    /** @param {number} now */
    const onFrame = (now) => {
      if (hasFailed()) return;
      requestAnimationFrame(onFrame);
      try {
        this.#frame(now);
      } catch (error) {
        onCrash(error);
      }
    };
    requestAnimationFrame(onFrame);
  }

  /** Takes the cover away. */
  show() {
    if (page.mode === "cover") page.mode = "menu";
    canvas.focus();
    this.#fullScreen.update();
  }

  /** @param {number} now */
  #frame(now) {
    const player = this.#player;
    const cap = player.frame_cap();
    if (cap > 0 && now - this.#lastFrame < 1000 / cap - CAP_SLACK_MS) return;
    const seconds = Math.max(now - this.#lastFrame, 0) / 1000;
    this.#lastFrame = now;
    const start = performance.now();

    this.#gamepads.poll();
    player.advance(page.mode === "cover" || this.#pointerLock.isAwaited ? 0 : seconds);
    this.#updateMode();
    this.#downloader.update();
    const storesRecording = now - this.#lastStored > RECORDING_MS;
    if (storesRecording) this.#lastStored = now;
    void this.#store.flush(storesRecording);
    if (page.mode === "cover") return;

    present(player, this.#memory);
    this.#audio.update(player, seconds);
    this.#gamepads.rumble();
    player.add_frame_time(performance.now() - start);
  }

  #updateMode() {
    const player = this.#player;
    const before = page.mode;
    if (player.take_quit()) page.mode = "cover";
    else if (before === "cover") return;
    else if (player.is_in_menu()) page.mode = "menu";
    else page.mode = player.captures_mouse() && !player.is_loading() ? "playing" : "watching";
    if (page.mode !== before) {
      this.#touch.releaseAll();
      this.#storeAll();
    }
    // The lock is taken while the level loads, since by its end the click would be too long ago.
    this.#pointerLock.update(player.captures_mouse() && page.device === "mouse");
    this.#fullScreen.update();
  }

  /** Opens the pause menu. */
  #pause() {
    this.#setFocus(false);
    this.#setFocus(document.hasFocus());
  }

  /** @param {boolean} hasFocus */
  #setFocus(hasFocus) {
    if (hasFailed()) return;
    if (!hasFocus) for (const device of this.#devices) device.releaseAll();
    this.#player.focus(hasFocus);
    if (!hasFocus) this.#storeAll();
  }

  /** The player may be about to download the demo or close the page, and its last second is the one that matters. */
  #storeAll() {
    this.#player.flush_recording();
    void this.#store.flush(true);
  }
}
