// Verifies or times one of a site's demos in the page's WebAssembly.

/**
 * Runs in the page. With a `size` it returns each frame's milliseconds, and otherwise the ticks that were verified.
 * @param {{name: string, size?: [number, number]}} request
 * @returns {Promise<number[]>}
 */
export async function runDemo({ name, size }) {
  const main = [...document.scripts].find((script) => script.src)?.src ?? "";
  await (
    await import(main)
  ).started;
  /** @type {typeof import("../../../target/web/bindings/halfspace.js")} */
  const { DemoRunner } = await import(new URL("halfspace.js", main).href);
  /** @type {typeof import("../page/site.js")} */
  const { download, manifest, manifestText } = await import(new URL("site.js", main).href);
  const demo = manifest.demos.find((other) => other.name === name);
  if (!demo) throw new Error(`the site has no demo ${name}`);
  const runner = DemoRunner.open(manifestText, await download(manifest.mods), await download(demo.file));
  try {
    for (let index; (index = runner.wanted_level()) !== undefined;) {
      runner.add_level(await download(manifest.levels[index].file));
    }
    return size ? [...runner.time(...size)] : [runner.verify()];
  } finally {
    runner.free();
  }
}
