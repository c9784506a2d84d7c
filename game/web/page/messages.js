// Messages on the page: notices over the game, and the failure that ends it.

import { button, byId, canvas, create } from "./elements.js";
import { page } from "./page_state.js";

/** The mouse may be captured, so a notice also goes by itself. */
const NOTICE_MS = 20_000;
const MAX_NOTICES = 3;

const notices = byId("notices", HTMLElement);
const failure = byId("failure", HTMLElement);

/** @param {unknown} error An Error, or the string that WebAssembly throws. */
export function describe(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} text */
export function showNotice(text) {
  for (const earlier of [...notices.children]) {
    if (earlier.firstChild?.textContent === text) earlier.remove();
  }
  const close = () => {
    notice.remove();
    canvas.focus();
  };
  const notice = create("div", "panel", create("p", "", text), button("OK", close));
  notices.append(notice);
  if (notices.children.length > MAX_NOTICES) notices.firstElementChild?.remove();
  setTimeout(() => notice.remove(), NOTICE_MS);
}

/** Whether the game has ended for good. */
export function hasFailed() {
  return !failure.hidden;
}

/** @param {string} text Only the first is shown, since the others follow from it. */
export function showFailure(text) {
  if (hasFailed()) return;
  byId("failure-text", HTMLElement).textContent = text;
  byId("loading", HTMLElement).hidden = true;
  byId("play", HTMLElement).hidden = true;
  failure.hidden = false;
  page.mode = "cover";
  if (document.pointerLockElement) document.exitPointerLock();
}
