// Sound through Web Audio. Each frame mixes a little ahead, and schedules that to follow the last buffer exactly. A
// mixer on the audio thread would need shared memory, and so special headers from the host.

/** @import { Player } from "./halfspace.js" */

export const SAMPLE_RATE = 48_000;

/** How far ahead sound is mixed, in seconds. The lead grows when a frame comes too late, and slowly shrinks again. */
const MIN_LEAD = 0.05;
const MAX_LEAD = 0.25;
const LEAD_GROWTH = 1.4;
const LEAD_DECAY_PER_SECOND = 0.004;
/** The audio thread is about this many samples past the time that it reports. */
const MARGIN = 512;
/** At a high frame rate, shorter buffers would only be more work. */
const MIN_BUFFER = 384;

export class AudioOutput {
  /** @type {AudioContext | undefined} */
  #context;
  /** The sample at which the scheduled sound ends. */
  #end = 0;
  #lead = MIN_LEAD;

  constructor() {
    // A browser starts sound only from the user's input.
    for (const type of ["click", "keydown", "touchend"]) addEventListener(type, () => this.#resume());
    document.addEventListener("visibilitychange", () => {
      if (document.hidden) void this.#context?.suspend();
      else if (this.#context) this.#resume();
    });
  }

  /**
   * @param {Player} player
   * @param {number} seconds Since the last call.
   */
  update(player, seconds) {
    const context = this.#context;
    if (context?.state !== "running") {
      // Otherwise every sound that was started in the meantime would play at once.
      player.mix(Math.min(seconds, MAX_LEAD) * SAMPLE_RATE);
      return;
    }
    const now = Math.ceil(context.currentTime * SAMPLE_RATE);
    this.#lead = Math.max(this.#lead - seconds * LEAD_DECAY_PER_SECOND, MIN_LEAD);
    if (this.#end < now + MARGIN) {
      this.#lead = Math.min(this.#lead * LEAD_GROWTH, MAX_LEAD);
      this.#end = now + MARGIN;
    }
    const length = Math.ceil(now + this.#lead * SAMPLE_RATE - this.#end);
    if (length < MIN_BUFFER) return;
    const source = new AudioBufferSourceNode(context, { buffer: toBuffer(player.mix(length)) });
    source.connect(context.destination);
    source.start(this.#end / SAMPLE_RATE);
    this.#end += length;
  }

  #resume() {
    if (typeof AudioContext !== "function") return;
    this.#context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
    // With no device the game plays on in silence.
    if (this.#context.state !== "running") this.#context.resume().catch(() => {});
  }
}

/** @param {Float32Array} samples Left and right in turn. */
function toBuffer(samples) {
  const buffer = new AudioBuffer({ length: samples.length / 2, numberOfChannels: 2, sampleRate: SAMPLE_RATE });
  for (const channel of [0, 1]) {
    const data = buffer.getChannelData(channel);
    for (let index = 0; index < data.length; index++) data[index] = samples[2 * index + channel];
  }
  return buffer;
}
