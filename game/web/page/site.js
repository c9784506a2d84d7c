// The site's manifest, and the download of its files.

import { byId } from "./elements.js";

/**
 * As in src/site/manifest.rs.
 * @typedef {{path: string, bytes: number}} SiteFile
 * @typedef {{name: string, file: SiteFile}} Named
 * @typedef {{title: string, module: SiteFile, mods: SiteFile, sounds: SiteFile, levels: Named[], demos: Named[]}} Manifest
 */

/** A download that gets no byte for this long has failed. */
const STALL_MS = 30_000;

export const manifestText = byId("manifest", HTMLScriptElement).text;
/** @type {Manifest} */
export const manifest = JSON.parse(manifestText);

/**
 * Fetches and decompresses a file. The error names the file and the cause.
 * @param {SiteFile} file
 * @param {(bytes: number) => void} [onProgress] Takes the compressed bytes so far.
 */
export async function download(file, onProgress = () => {}) {
  // The browser's cache may hold a damaged copy, so the second try goes round it.
  const bytes = (await tryDownload(file, "default", onProgress)) ?? (await tryDownload(file, "reload", onProgress));
  if (!bytes) throw new Error(`${file.path} is damaged on the server. The site must be uploaded again.`);
  return bytes;
}

/**
 * Returns nothing if the file is damaged, which gzip's checksum shows.
 * @param {SiteFile} file
 * @param {RequestCache} cache
 * @param {(bytes: number) => void} onProgress
 */
async function tryDownload(file, cache, onProgress) {
  const compressed = await fetchFile(file, cache, onProgress);
  if (compressed.size !== file.bytes) return undefined;
  try {
    const stream = compressed.stream().pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  } catch {
    return undefined;
  }
}

/**
 * @param {SiteFile} file
 * @param {RequestCache} cache
 * @param {(bytes: number) => void} onProgress
 */
async function fetchFile(file, cache, onProgress) {
  const abort = new AbortController();
  let stall = setTimeout(() => abort.abort(), STALL_MS);
  /** @type {() => never} */
  const lost = () => {
    throw new Error(`${file.path} could not be downloaded: the connection failed. Check it, and try again.`);
  };
  try {
    const response = await fetch(file.path, { cache, signal: abort.signal }).catch(lost);
    if (!response.ok || !response.body) {
      const advice = response.status === 404 ? "If the site has just changed, reload the page." : "Try again later.";
      throw new Error(`${file.path} could not be downloaded: the server answered ${response.status}. ${advice}`);
    }
    const reader = response.body.getReader();
    const chunks = [];
    // A file that is too long is wrong already, and might never end.
    for (let received = 0; received <= file.bytes;) {
      const { value } = await reader.read().catch(lost);
      if (!value) return new Blob(chunks);
      chunks.push(value);
      received += value.length;
      onProgress(Math.min(received, file.bytes));
      clearTimeout(stall);
      stall = setTimeout(() => abort.abort(), STALL_MS);
    }
    abort.abort();
    return new Blob(chunks);
  } finally {
    clearTimeout(stall);
  }
}
