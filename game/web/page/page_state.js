// What the page is showing, and the device in use. They are attributes of the body, so the style sheet follows them.

/**
 * "watching" is all else that the game shows with no menu and no player to steer: a demo, the console, a loading bar.
 * @typedef {"cover" | "menu" | "playing" | "watching"} Mode
 * @typedef {"mouse" | "touch" | "pad"} Device
 */

const attributes = document.body.dataset;
attributes.device = matchMedia("(pointer: coarse)").matches ? "touch" : "mouse";

export const page = {
  get mode() {
    return /** @type {Mode} */ (attributes.mode);
  },
  set mode(mode) {
    if (attributes.mode !== mode) attributes.mode = mode;
  },
  get device() {
    return /** @type {Device} */ (attributes.device);
  },
  set device(device) {
    if (attributes.device !== device) attributes.device = device;
  },
  /** Whether input goes to the game, and not to the cover or a dialog. */
  get takesInput() {
    return this.mode !== "cover" && !document.querySelector("dialog[open]");
  },
};
