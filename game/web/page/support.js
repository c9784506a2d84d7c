// Checks that the browser can run the player, before anything large is downloaded.

const BROWSERS = "Chrome 104, Firefox 114, Safari 16.4 or a later browser";

/** A module whose one function type returns a v128, which is valid only with SIMD. */
const SIMD_MODULE = Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b);

/** Throws an error that says what the browser lacks. */
export function requireSupport() {
  if (typeof WebAssembly !== "object") {
    throw new Error(`This browser has no WebAssembly, or it is switched off. The game needs ${BROWSERS}.`);
  }
  if (!WebAssembly.validate(SIMD_MODULE)) {
    throw new Error(`This browser, or this processor, has no WebAssembly SIMD. The game needs ${BROWSERS}.`);
  }
  if (typeof DecompressionStream !== "function") {
    throw new Error(`This browser cannot decompress the game's files. The game needs ${BROWSERS}.`);
  }
}
