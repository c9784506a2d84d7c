// Gamepads. With several, the one that was used last is active.

import { showNotice } from "./messages.js";
import { page } from "./page_state.js";

/** @import { Player } from "./halfspace.js" */

/** A stick that is pushed this far makes its pad the active one. */
const ACTIVE_DEFLECTION = 0.5;

export class Gamepads {
  #player;
  /** @type {number | undefined} */
  #active;
  /** @type {boolean[]} */
  #pressed = [];
  #axes = [0, 0, 0, 0];

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    addEventListener("gamepadconnected", ({ gamepad }) => {
      if (gamepad.mapping === "standard") player.pad_connected(true);
      else showNotice(`This browser does not know the layout of the gamepad ${gamepad.id}, so it cannot be used.`);
    });
    addEventListener("gamepaddisconnected", ({ gamepad }) => {
      if (gamepad.index !== this.#active) return;
      this.releaseAll();
      this.#active = undefined;
      player.pad_connected(false);
    });
  }

  poll() {
    const pads = connectedPads();
    const current = pads.find((pad) => pad.index === this.#active);
    const pad = current && isInUse(current) ? current : (pads.find(isInUse) ?? current);
    if (!pad || !page.takesInput) return;
    if (pad !== current) this.releaseAll();
    this.#active = pad.index;
    if (isInUse(pad)) page.device = "pad";
    this.#report(
      pad.buttons.map((button) => button.pressed),
      pad.axes,
    );
  }

  rumble() {
    const [strongMagnitude, weakMagnitude, seconds] = this.#player.take_rumble() ?? [];
    if (!seconds) return;
    const actuator = connectedPads().find((pad) => pad.index === this.#active)?.vibrationActuator;
    // A pad with no motors refuses.
    actuator?.playEffect("dual-rumble", { strongMagnitude, weakMagnitude, duration: seconds * 1000 }).catch(() => {});
  }

  releaseAll() {
    this.#report(
      this.#pressed.map(() => false),
      [0, 0, 0, 0],
    );
  }

  /**
   * @param {boolean[]} pressed
   * @param {readonly number[]} axes
   */
  #report(pressed, axes) {
    for (const [index, isDown] of pressed.entries()) {
      if (isDown !== (this.#pressed[index] ?? false)) this.#player.pad_button(index, isDown);
    }
    const sticks = this.#axes.map((_, index) => axes[index] || 0);
    for (const first of [0, 2]) {
      const [right, down] = sticks.slice(first);
      if (right !== this.#axes[first] || down !== this.#axes[first + 1]) this.#player.stick(first > 0, right, -down);
    }
    this.#pressed = pressed;
    this.#axes = sticks;
  }
}

function connectedPads() {
  try {
    return navigator.getGamepads().flatMap((pad) => (pad?.mapping === "standard" ? [pad] : []));
  } catch {
    // A page that is not served over HTTPS, or is in a frame, may not be allowed any.
    return [];
  }
}

/** @param {Gamepad} pad */
function isInUse(pad) {
  return pad.buttons.some((button) => button.pressed) || pad.axes.some((axis) => Math.abs(axis) > ACTIVE_DEFLECTION);
}
