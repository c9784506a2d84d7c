// Publishes sites with the real command, and serves them on loopback as a plain static host would.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";

/** @import { ServerResponse } from "node:http" */

export const ROOT = resolve(import.meta.dirname, "../../..");
export const RANGE = join(ROOT, "game/web/test/range/levels/range.rhai");

const GAME = resolve(process.env.HALFSPACE_BIN ?? join(ROOT, "target/release"), "halfspace");
/** A host is not always at its domain's root. */
const PREFIX = "/games/mine/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".png": "image/png" };

/** A folder that lasts as long as the process. */
export const work = mkdtempSync(join(tmpdir(), "halfspace-web-"));
process.on("exit", () => rmSync(work, { recursive: true }));

/**
 * Runs `halfspace`, and returns its standard output. It throws if the command fails.
 * @param {string[]} words
 */
export function halfspace(...words) {
  const env = { ...process.env, XDG_CONFIG_HOME: work, XDG_DATA_HOME: work };
  return execFileSync(GAME, words, { cwd: work, env, encoding: "utf8", stdio: "pipe" });
}

export class Site {
  url = "";
  /** The bytes of each file that was sent, by its path. @type {Map<string, number>} */
  sent = new Map();
  /** May answer in the server's place, and says whether it did. @type {(path: string, bytes: Buffer, response: ServerResponse) => boolean} */
  intercept = () => false;
  folder = mkdtempSync(join(work, "site-"));

  /** @param {string[]} words What `halfspace publish` is given. */
  static async publish(...words) {
    const site = new Site();
    halfspace("publish", ...words, "-o", site.folder, "--player", join(ROOT, "target/web-player"));
    const server = createServer((request, response) => site.#answer(request.url ?? "", response));
    await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
    const { port } = /** @type {import("node:net").AddressInfo} */ (server.unref().address());
    site.url = `http://127.0.0.1:${port}${PREFIX}`;
    return site;
  }

  /**
   * @param {string} url
   * @param {ServerResponse} response
   */
  #answer(url, response) {
    const path = new URL(url, this.url).pathname.slice(PREFIX.length) || "index.html";
    let bytes;
    try {
      bytes = readFileSync(join(this.folder, path));
    } catch {
      return void response.writeHead(404).end();
    }
    if (this.intercept(path, bytes, response)) return;
    this.sent.set(path, bytes.length);
    response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(bytes);
  }
}
