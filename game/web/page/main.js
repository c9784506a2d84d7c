// Starts the page: checks the browser, downloads the player, reads the stored files and offers Play.

import { SAMPLE_RATE } from "./audio_output.js";
import { byId } from "./elements.js";
import { FileStore } from "./file_store.js";
import { connectFilesDialog } from "./files_dialog.js";
import init, { Player } from "./halfspace.js";
import { MainLoop } from "./main_loop.js";
import { describe, showFailure, showNotice } from "./messages.js";
import { page } from "./page_state.js";
import { download, manifest, manifestText } from "./site.js";
import { requireSupport } from "./support.js";

/** @import { SiteFile } from "./site.js" */

/** The game, once it runs, for a script that drives the page. */
export const started = start();
started.catch((error) => showFailure(describe(error)));

async function start() {
  // The scripts have loaded, so the page's own handler is done. A panic is reported as a string.
  onerror = (_message, _source, _line, _column, error) => {
    if (typeof error === "string" || error?.name === "RuntimeError") showCrash(error);
  };
  requireSupport();
  const demo = linkedDemo();
  const [module, mods, demoBytes] = await downloadAll([manifest.module, manifest.mods, ...(demo ? [demo.file] : [])]);
  const { memory } = await init({ module_or_path: module });
  const store = await FileStore.open(manifest.title);
  const player = Player.open(manifestText, mods, store.files, SAMPLE_RATE);
  const loop = new MainLoop(player, memory, store, showCrash);

  /** @type {(name: string, bytes: Uint8Array) => void} */
  const openFile = (name, bytes) => {
    player.open_file(name, bytes);
    loop.show();
  };
  connectFilesDialog(store, openFile);
  offerPlay(() => {
    // A phone's browser leaves little room otherwise.
    if (page.device === "touch" && document.fullscreenEnabled) player.set_full_screen(true);
    loop.show();
  });
  if (demo) openFile(`${demo.name}.demo`, demoBytes);
  return player;
}

/** The demo that the link names, or else the site's first. */
function linkedDemo() {
  const name = new URLSearchParams(location.search).get("demo");
  const demo = name === null ? manifest.demos.at(0) : manifest.demos.find((other) => other.name === name);
  if (!demo && name) showNotice(`This site has no demo called ${name.slice(0, 80)}.`);
  return demo;
}

/** @param {SiteFile[]} files */
function downloadAll(files) {
  const bar = byId("progress", HTMLProgressElement);
  const text = byId("progress-text", HTMLElement);
  const received = files.map(() => 0);
  bar.max = files.reduce((sum, file) => sum + file.bytes, 0);
  const downloads = files.map((file, index) =>
    download(file, (bytes) => {
      received[index] = bytes;
      bar.value = received.reduce((sum, part) => sum + part);
      text.textContent = `Downloading ${(bar.value / 1e6).toFixed(1)} of ${(bar.max / 1e6).toFixed(1)} MB`;
    }),
  );
  return Promise.all(downloads);
}

/** @param {() => void} onPlay */
function offerPlay(onPlay) {
  const play = byId("play", HTMLElement);
  byId("loading", HTMLElement).hidden = true;
  play.hidden = false;
  play.addEventListener("click", onPlay);
  play.focus({ preventScroll: true });
  addEventListener("gamepadconnected", () => page.mode === "cover" && play.click());
}

/** @param {unknown} error */
function showCrash(error) {
  showFailure(`It has stopped because of a fault. What was saved before is safe.\n\n${describe(error)}`);
}
