// The canvas: its size, and the copy of each frame to it.

import { canvas } from "./elements.js";
import { page } from "./page_state.js";

/** @import { Player } from "./halfspace.js" */

/** From this magnification on, square pixels look better than smoothing. Below it they are of uneven sizes. */
const PIXELATED_FROM = 1.9;

const context = canvas.getContext("2d", { alpha: false });

/**
 * Draws a frame and shows it.
 * @param {Player} player
 * @param {WebAssembly.Memory} memory
 */
export function present(player, memory) {
  if (!context) throw new Error("This browser gives the page no canvas to draw on.");
  const bounds = canvas.getBoundingClientRect();
  const screenWidth = Math.round(bounds.width * devicePixelRatio);
  player.set_canvas(screenWidth, Math.round(bounds.height * devicePixelRatio), page.device === "touch");
  const address = player.draw();
  const width = player.width();
  const height = player.height();
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.classList.toggle("magnified", screenWidth / width >= PIXELATED_FROM);
  context.putImageData(new ImageData(new Uint8ClampedArray(memory.buffer, address, width * height * 4), width), 0, 0);
}

/**
 * @param {Player} player
 * @param {{clientX: number, clientY: number}} point
 */
export function reportPointer(player, { clientX, clientY }) {
  const { x, y, width, height } = canvas.getBoundingClientRect();
  player.pointer((clientX - x) / width, (clientY - y) / height);
}
