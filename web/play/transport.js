// The player's controls, and the marks on the notes that are sounding.
import { byId, messageOf, showNotice, typed } from "../dom.js";
import { barAt, TOLERANCE } from "../score/picture.js";
import { post } from "../server.js";
import { Playback } from "./playback.js";
import { wakeSynth } from "./synth.js";
import { Timeline } from "./timeline.js";

/** @typedef {{text: string, options: import("../server.js").Options, outline: import("../server.js").Outline}} Music */

const FRAME_MS = 40;

/** @param {number} seconds */
const asClock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

export class Transport {
  isPlaying = false;
  /** @type {Music | null} */
  #music = null;
  /** It is fetched when it is first needed. @type {Timeline | null} */
  #timeline = null;
  /** @type {Playback | null} */
  #playback = null;
  /** The position in written time, and in seconds if those are known. They tell a repeat's passes apart. */
  #time = 0;
  /** @type {number | null} */
  #seconds = null;
  #showsMarks = false;
  #bar = -1;
  #timer = 0;
  /** @type {Set<number>} */
  #muted = new Set();
  #slider = typed("position", HTMLInputElement);
  #barField = typed("bar", HTMLInputElement);
  #speed = typed("speed", HTMLSelectElement);

  /** @param {import("../score/pages.js").Pages} pages */
  constructor(pages) {
    this.pages = pages;
    byId("play").onclick = () => this.toggle();
    byId("rewind").onclick = () => this.goTo(0);
    this.#speed.onchange = () => this.#resume();
    this.#slider.oninput = () => this.#seek(this.#slider.valueAsNumber / Number(this.#slider.max));
    this.#barField.onchange = () => {
      const bar = this.#music?.outline.bars.find(({ number }) => number === this.#barField.value.trim());
      if (bar) this.goTo(bar.start);
      else this.#barField.ariaInvalid = "true";
    };
  }

  /**
   * If it is playing, it goes on from the same written time in the new music.
   * @param {string} text
   * @param {import("../server.js").Options} options
   * @param {import("../server.js").Outline} outline
   */
  setMusic(text, options, outline) {
    this.#music = { text, options, outline };
    this.#timeline = null;
    this.goTo(this.#time, { reveal: false });
  }

  /** As the list has it, such as "0.5". */
  get chosenSpeed() {
    return this.#speed.value;
  }

  set chosenSpeed(speed) {
    if ([...this.#speed.options].some(({ value }) => value === speed)) this.#speed.value = speed;
  }

  /** @param {Set<number>} muted */
  setMuted(muted) {
    this.#muted = muted;
    this.#playback?.setMuted(muted);
    this.markNotes();
  }

  close() {
    this.#setPlaying(false);
    this.#music = this.#timeline = null;
    this.goTo(0);
  }

  toggle() {
    if (!this.#music) return;
    wakeSynth();
    this.#setPlaying(!this.isPlaying);
    this.#resume();
  }

  /** Goes to a written time, at its first playing. @param {number} time */
  goTo(time, { reveal = true } = {}) {
    this.#stopSound();
    this.#time = time;
    this.#seconds = this.#timeline?.secondsAt(time) ?? null;
    this.#showsMarks = false;
    this.#bar = -1;
    this.#show(reveal);
    this.#resume();
  }

  markNotes() {
    const time = this.#time + TOLERANCE;
    for (const note of this.pages.notes) {
      const sounds =
        this.#showsMarks && !note.isRest && note.start <= time && time < note.end && !this.#muted.has(note.part);
      note.element.classList.toggle("sounding", sounds);
    }
  }

  /** Null if the music has changed meanwhile, or cannot be played. */
  async #loadTimeline() {
    const music = this.#music;
    if (this.#timeline || !music) return this.#timeline;
    try {
      const timeline = new Timeline(await post("timeline", music.text, music.options));
      if (music !== this.#music) return null;
      this.#timeline = timeline;
    } catch (error) {
      this.#setPlaying(false);
      showNotice(`Cannot play this. ${messageOf(error)}`);
    }
    return this.#timeline;
  }

  /** @param {number} share Of the whole time of playing. */
  async #seek(share) {
    const timeline = await this.#loadTimeline();
    if (!timeline) return;
    this.#stopSound();
    this.#moveTo(timeline, share * timeline.seconds);
    this.#resume();
  }

  /** Starts the sound from the position, if it should be playing. */
  async #resume() {
    const timeline = this.isPlaying && (await this.#loadTimeline());
    if (!timeline || !this.isPlaying) return;
    this.#stopSound();
    const from = this.#seconds ?? timeline.secondsAt(this.#time);
    const playback = new Playback(wakeSynth(), timeline.sounds, {
      from,
      speed: Number(this.#speed.value),
      muted: this.#muted,
    });
    this.#playback = playback;
    this.#moveTo(timeline, from);
    this.#timer = setInterval(() => {
      if (playback.seconds < timeline.seconds) return this.#moveTo(timeline, playback.seconds);
      this.#setPlaying(false);
      this.goTo(0, { reveal: false });
    }, FRAME_MS);
  }

  #stopSound() {
    clearInterval(this.#timer);
    this.#playback?.stop();
    this.#playback = null;
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.#stopSound();
    this.isPlaying = isPlaying;
    byId("play").ariaLabel = isPlaying ? "Pause" : "Play";
    byId("play")
      .querySelector("use")
      ?.setAttribute("href", isPlaying ? "#i-pause" : "#i-play");
  }

  /**
   * @param {Timeline} timeline
   * @param {number} seconds
   */
  #moveTo(timeline, seconds) {
    this.#seconds = seconds;
    this.#time = timeline.timeAt(seconds);
    this.#showsMarks = true;
    this.#show(true);
  }

  /** @param {boolean} reveal Whether to scroll to a bar that has just been entered. */
  #show(reveal) {
    const seconds = this.#seconds ?? 0;
    const total = this.#timeline?.seconds;
    const bar = this.#music ? barAt(this.#music.outline, this.#time) : -1;
    this.#slider.valueAsNumber = total ? (seconds / total) * Number(this.#slider.max) : 0;
    byId("clock").textContent = total ? `${asClock(seconds)} / ${asClock(total)}` : asClock(0);
    this.markNotes();
    if (bar === this.#bar) return;
    this.#bar = bar;
    if (document.activeElement !== this.#barField) this.#barField.value = this.#music?.outline.bars[bar]?.number ?? "";
    this.#barField.ariaInvalid = "false";
    if (reveal) this.pages.reveal(this.#time).catch((error) => showNotice(messageOf(error)));
  }
}
