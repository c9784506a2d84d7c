// The Files dialog, where the player downloads and deletes their files, and the opening of a picked or dropped file.

import { button, byId, canvas, create } from "./elements.js";
import { describe, hasFailed, showNotice } from "./messages.js";
import { manifest } from "./site.js";

/** @import { FileStore } from "./file_store.js" */

/** Many hours of a demo. The file is copied several times within WebAssembly's 4 GB. */
const MAX_FILE_MB = 256;
/** The browser reads a download's bytes some time after the click. */
const DOWNLOAD_MS = 60_000;

const dialog = byId("files", HTMLDialogElement);

/**
 * @param {FileStore} store
 * @param {(name: string, bytes: Uint8Array) => void} openFile Plays a demo or loads a save, or throws.
 */
export function connectFilesDialog(store, openFile) {
  /** @param {FileList | null | undefined} chosen */
  const openChosen = async (chosen) => {
    if (!chosen?.length || hasFailed()) return;
    const [file, another] = chosen;
    dialog.close();
    try {
      if (another) throw new Error("Drop one demo or save at a time.");
      if (file.size > MAX_FILE_MB << 20)
        throw new Error(`${file.name}: it is larger than the limit of ${MAX_FILE_MB} MB`);
      const bytes = await file.arrayBuffer().catch(() => Promise.reject(new Error(`${file.name}: it cannot be read`)));
      openFile(file.name, new Uint8Array(bytes));
    } catch (error) {
      showNotice(describe(error));
    }
  };
  const input = byId("file-input", HTMLInputElement);
  input.addEventListener("change", () => openChosen(input.files).then(() => (input.value = "")));
  byId("pick-file", HTMLElement).addEventListener("click", () => input.click());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    void openChosen(event.dataTransfer?.files);
  });

  byId("open-files", HTMLElement).addEventListener("click", () => {
    listFiles(store);
    dialog.showModal();
  });
  dialog.addEventListener("close", () => canvas.focus());
  listDemoLinks();
}

/** @param {FileStore} store */
function listFiles(store) {
  const { files } = store;
  const newestFirst = files.paths().sort((a, b) => (files.modified(b) ?? 0) - (files.modified(a) ?? 0));
  byId("file-list", HTMLElement).replaceChildren(...newestFirst.map((path) => fileRow(store, path)));
}

/**
 * @param {FileStore} store
 * @param {string} path
 */
function fileRow(store, path) {
  const size = `${Math.ceil((store.files.size(path) ?? 0) / 1000)} KB`;
  const date = new Date(store.files.modified(path) ?? 0).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  const note = store.unstored.has(path)
    ? create("small", "unstored", "not stored")
    : create("small", "", `${date}, ${size}`);
  const remove = button("Delete", () => {
    remove.replaceWith(button("Really delete", () => store.delete(path).then(() => listFiles(store))));
  });
  const save = button("Download", () => saveToDisk(path, store.files.bytes(path)));
  return create("li", "", create("span", "", path), note, save, remove);
}

/**
 * @param {string} path
 * @param {Uint8Array | undefined} bytes
 */
function saveToDisk(path, bytes) {
  if (!bytes) return;
  const link = create("a", "");
  link.download = path.slice(path.lastIndexOf("/") + 1);
  link.href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

function listDemoLinks() {
  const links = byId("demo-links", HTMLElement);
  for (const { name } of manifest.demos) {
    const link = create("a", "", name);
    link.href = `?${new URLSearchParams({ demo: name })}`;
    links.append(" ", link);
    links.hidden = false;
  }
}
