// Touch controls. In play the left thumb is a stick and the right one looks. In a menu, a tap clicks and a drag scrolls.

import { byId, canvas } from "./elements.js";
import { page } from "./page_state.js";
import { reportPointer } from "./screen.js";

/**
 * @import { Player } from "./halfspace.js"
 * @typedef {{clientX: number, clientY: number}} Point
 * @typedef {{move: (to: Point) => void, end: (isCancelled: boolean) => void}} Gesture What one finger is doing.
 */

/** The part of the page's width, from the left, in which a touch is the stick. */
const STICK_ZONE = 0.4;
/** The drag in CSS pixels that deflects the stick fully. */
const STICK_RADIUS = 44;
/** At the default sensitivity, a drag across half a phone turns the view by about 140 degrees. */
const COUNTS_PER_PIXEL = 5;
/** A touch that moves further than this is no tap. */
const TAP_PIXELS = 12;
/** The part of the canvas's height that a notch of the wheel scrolls a menu by. */
const NOTCH_HEIGHT = 0.12;

export class Touch {
  #player;
  /** By each finger's identifier. @type {Map<number, Gesture>} */
  #gestures = new Map();

  /** @param {Player} player */
  constructor(player) {
    this.#player = player;
    addEventListener("touchstart", (event) => this.#start(event), { passive: false });
    addEventListener("touchmove", ({ changedTouches }) => {
      for (const touch of changedTouches) this.#gestures.get(touch.identifier)?.move(touch);
    });
    addEventListener("touchend", (event) => this.#end(event, false));
    addEventListener("touchcancel", (event) => this.#end(event, true));
  }

  releaseAll() {
    for (const gesture of this.#gestures.values()) gesture.end(true);
    this.#gestures.clear();
  }

  /** @param {TouchEvent} event */
  #start(event) {
    page.device = "touch";
    for (const touch of event.changedTouches) {
      const { target } = touch;
      if (!page.takesInput || !(target instanceof HTMLElement) || target.closest("#toolbar, #notices")) continue;
      // This also keeps the browser from making mouse events of it.
      event.preventDefault();
      this.#gestures.set(touch.identifier, this.#gesture(target, touch));
    }
  }

  /**
   * @param {TouchEvent} event
   * @param {boolean} isCancelled
   */
  #end(event, isCancelled) {
    for (const { identifier } of event.changedTouches) {
      this.#gestures.get(identifier)?.end(isCancelled);
      this.#gestures.delete(identifier);
    }
  }

  /**
   * @param {HTMLElement} target
   * @param {Point} start
   */
  #gesture(target, start) {
    const player = this.#player;
    const { action, key } = target.dataset;
    if (action) return hold(target, (isDown) => player.action(action, isDown), look(player, start).move);
    if (key)
      return hold(
        target,
        (isDown) => player.key(key, isDown),
        () => {},
      );
    if (page.mode === "menu") return tapOrScroll(player, start);
    if (page.mode === "watching") return drag(player, start);
    return start.clientX < innerWidth * STICK_ZONE ? stick(player, start) : look(player, start);
  }
}

/**
 * Holds a button. The thumb that fires can still aim.
 * @param {HTMLElement} button
 * @param {(isDown: boolean) => void} report
 * @param {(to: Point) => void} move
 * @returns {Gesture}
 */
function hold(button, report, move) {
  /** @param {boolean} isDown */
  const set = (isDown) => {
    button.classList.toggle("held", isDown);
    report(isDown);
  };
  set(true);
  return { move, end: () => set(false) };
}

/**
 * @param {Player} player
 * @param {Point} start
 * @returns {Gesture}
 */
function look(player, { clientX, clientY }) {
  return {
    move(to) {
      player.mouse_motion((to.clientX - clientX) * COUNTS_PER_PIXEL, (to.clientY - clientY) * COUNTS_PER_PIXEL);
      ({ clientX, clientY } = to);
    },
    end() {},
  };
}

/**
 * The stick is centred wherever the thumb comes down.
 * @param {Player} player
 * @param {Point} start
 * @returns {Gesture}
 */
function stick(player, { clientX, clientY }) {
  const ring = byId("stick", HTMLElement);
  const knob = byId("knob", HTMLElement);
  ring.style.translate = "";
  const home = ring.getBoundingClientRect();
  ring.style.translate = `${clientX - home.x - home.width / 2}px ${clientY - home.y - home.height / 2}px`;
  return {
    move(to) {
      const right = to.clientX - clientX;
      const down = to.clientY - clientY;
      const reach = Math.max(Math.hypot(right, down), STICK_RADIUS);
      knob.style.translate = `${(right / reach) * STICK_RADIUS}px ${(down / reach) * STICK_RADIUS}px`;
      player.stick(false, right / reach, -down / reach);
    },
    end() {
      ring.style.translate = knob.style.translate = "";
      player.stick(false, 0, 0);
    },
  };
}

/**
 * @param {Player} player
 * @param {Point} start
 * @returns {Gesture}
 */
function tapOrScroll(player, start) {
  const { clientX, clientY } = start;
  const notch = canvas.clientHeight * NOTCH_HEIGHT;
  let scrolledTo = clientY;
  let isTap = true;
  reportPointer(player, start);
  return {
    move(to) {
      isTap &&= Math.hypot(to.clientX - clientX, to.clientY - clientY) < TAP_PIXELS;
      while (Math.abs(to.clientY - scrolledTo) > notch) {
        player.wheel(to.clientY < scrolledTo);
        scrolledTo += Math.sign(to.clientY - scrolledTo) * notch;
      }
    },
    end(isCancelled) {
      if (!isTap || isCancelled) return;
      player.mouse_button(0, true);
      player.mouse_button(0, false);
    },
  };
}

/**
 * Acts as the mouse, for a demo's timeline.
 * @param {Player} player
 * @param {Point} start
 * @returns {Gesture}
 */
function drag(player, start) {
  reportPointer(player, start);
  player.mouse_button(0, true);
  return {
    move: (to) => reportPointer(player, to),
    end() {
      player.mouse_button(0, false);
      // A finger does not hover.
      player.pointer(-1, -1);
    },
  };
}
