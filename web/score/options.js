// The panel of options: the tune of a book, pitch, parts, transcription hints and the engraver.
import { byId, lossItems, make, typed } from "../dom.js";

/** @typedef {import("../server.js").Options} Options */

const INTERVALS = Object.entries({
  m2: "a semitone",
  M2: "a tone",
  m3: "a minor third",
  M3: "a major third",
  P4: "a fourth",
  A4: "a tritone",
  P5: "a fifth",
  m6: "a minor sixth",
  M6: "a major sixth",
  m7: "a minor seventh",
  M7: "a major seventh",
  P8: "an octave",
});

/** @param {HTMLInputElement | HTMLSelectElement} field */
function settingOf(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked ? "true" : "";
  return field.value.trim();
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} setting
 */
function setField(field, setting) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = setting === "true";
  else field.value = setting;
  if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.value = "";
}

/** As an address has them: from 1, between commas. @param {Set<number>} parts */
const listOf = (parts) => [...parts].map((part) => part + 1).join();

/** @param {string | undefined} list */
const partsIn = (list) => new Set((list?.match(/\d+/g) ?? []).map((number) => Number(number) - 1));

export class OptionsPanel {
  /** Indexes among all the parts of the text. @type {Set<number>} */
  muted = new Set();
  /** @type {Set<number>} */
  #hidden = new Set();
  /** @type {string[]} */
  #partNames = [];
  #transpose = typed("transpose", HTMLSelectElement);
  #hints = typed("hints", HTMLFieldSetElement);
  #hintFields = [...this.#hints.querySelectorAll("input"), ...this.#hints.querySelectorAll("select")];
  #editFields = [this.#transpose, typed("concert-pitch", HTMLInputElement), typed("play-chords", HTMLInputElement)];

  /** @param {{redraw(): void, reread(): void, mute(): void, change(): void, chooseTune(position: number): void}} on */
  constructor(on) {
    this.on = on;
    this.#transpose.prepend(...INTERVALS.map(([code, name]) => new Option(`Up ${name}`, code)).reverse());
    this.#transpose.append(...INTERVALS.map(([code, name]) => new Option(`Down ${name}`, `-${code}`)));
    byId("options").onchange = ({ target }) => {
      if (target instanceof HTMLSelectElement && target.id === "tune") return on.chooseTune(target.selectedIndex + 1);
      on.change();
      if (target instanceof Node && this.#hints.contains(target)) on.reread();
      else on.redraw();
    };
  }

  reset() {
    this.showParts([]);
    this.settings = {};
    for (const id of ["tune-choice", "hints", "reading"]) byId(id).hidden = true;
  }

  /** All that the panel holds. What is at its default is empty. @returns {Options} */
  get settings() {
    const { parts: _, ...edits } = this.edits;
    const engraver = this.engraver === "guido" ? "guido" : "";
    return { ...edits, ...this.hints, engraver, hide: listOf(this.#hidden), mute: listOf(this.muted) };
  }

  /** The engraver stays from one score to the next, unless one is named. @param {Options} settings */
  set settings(settings) {
    for (const field of [...this.#editFields, ...this.#hintFields])
      setField(field, settings[field.name || field.id] ?? "");
    for (const radio of byId("options").querySelectorAll("input"))
      if (radio.name === "engraver" && radio.value === settings.engraver) radio.checked = true;
    this.#hidden = partsIn(settings.hide);
    this.muted = partsIn(settings.mute);
  }

  get engraver() {
    return document.querySelector("[name=engraver]:checked")?.getAttribute("value") ?? "verovio";
  }

  /** For each part that is drawn, its index among all the parts of the text. */
  get shownParts() {
    return [...this.#partNames.keys()].filter((part) => !this.#hidden.has(part));
  }

  /** What is done to the text before it is drawn, played or downloaded. @returns {Options} */
  get edits() {
    return {
      ...Object.fromEntries(this.#editFields.map((field) => [field.id, settingOf(field)])),
      parts: this.#hidden.size ? this.shownParts.map((part) => part + 1).join() : "",
    };
  }

  /** @returns {Options} */
  get hints() {
    return Object.fromEntries(this.#hintFields.map((field) => [field.name, settingOf(field)]));
  }

  /** @param {(string | null)[]} parts */
  showParts(parts) {
    const names = parts.map((name, index) => name || `Part ${index + 1}`);
    if (names.join("\n") === this.#partNames.join("\n")) return;
    // Numbers that were chosen for other parts, or that an address gives, may not fit these.
    const fits = this.#hidden.size < names.length && Math.max(...this.#hidden, ...this.muted) < names.length;
    if (!fits || (this.#partNames.length && names.length !== this.#partNames.length)) {
      this.muted.clear();
      this.#hidden.clear();
    }
    this.#partNames = names;
    byId("parts").replaceChildren(...names.map((name, part) => this.#partRow(name, part)));
  }

  /**
   * @param {import("../server.js").Description[]} scores
   * @param {number} position
   */
  showTunes(scores, position) {
    const tunes = scores.map(
      ({ title }, index) => new Option(`${index + 1}. ${title ?? "Untitled"}`, "", false, index + 1 === position),
    );
    byId("tune").replaceChildren(...tunes);
    byId("tune-choice").hidden = false;
  }

  /**
   * @param {import("../server.js").Diagnostic[]} diagnostics
   * @param {boolean} isTranscribed
   */
  showReading(diagnostics, isTranscribed) {
    this.#hints.hidden = !isTranscribed;
    byId("reading").hidden = !diagnostics.length;
    byId("reading-losses").replaceChildren(...lossItems(diagnostics));
  }

  /** A hint transcribes the file again, which would replace the edits. @param {boolean} isEdited */
  lockHints(isEdited) {
    this.#hints.disabled = isEdited;
    byId("hints-note").textContent = isEdited
      ? "Discard your edits to transcribe again."
      : "Fill in what you know. The rest is guessed.";
  }

  /**
   * @param {string} name
   * @param {number} part
   */
  #partRow(name, part) {
    const shown = Object.assign(document.createElement("input"), {
      type: "checkbox",
      checked: !this.#hidden.has(part),
    });
    const mute = make(
      "button",
      { type: "button", ariaLabel: `Mute ${name}`, ariaPressed: String(this.muted.has(part)) },
      "Mute",
    );
    const label = make("label", { className: "check" }, shown, name);
    shown.onchange = () => {
      // One part always stays.
      shown.checked ||= this.shownParts.length === 1;
      if (shown.checked) this.#hidden.delete(part);
      else this.#hidden.add(part);
    };
    mute.onclick = () => {
      if (!this.muted.delete(part)) this.muted.add(part);
      mute.ariaPressed = String(this.muted.has(part));
      this.on.change();
      this.on.mute();
    };
    return make("div", { className: "part" }, label, mute);
  }
}
