// One open score: its source, its GMN, and the edits to that, which are kept apart from the source.
import { addressOf } from "../address.js";
import { deleteDraft, loadDraft, saveDraft } from "../drafts.js";
import { checked, encodePath, get, post, send } from "../server.js";

/**
 * @typedef {import("../server.js").About} About
 * @typedef {import("../server.js").Converted} Converted
 */

const NEW_SCORE = String.raw`% Type here, and the score follows. c1 is middle C, /4 a quarter note and _ a rest.
[ \title<"New score">
  \clef<"treble"> \key<"G"> \meter<"3/4">
  \slur(g1/4 a b) | d2/2 c/8 b1 | a/4 \slur(g f#) | g/2 _/4
]
`;

/** A textarea would change other line ends, and so count as edited. @param {string} text */
const withPlainLineEnds = (text) => text.replace(/\r\n?/g, "\n");

/** For a browser that stores nothing. @type {Map<string, Blob>} */
const droppedFiles = new Map();

/**
 * @param {About} about
 * @param {File} file
 */
export async function keepDroppedFile(about, file) {
  if (file.size > about.max_input)
    throw new Error(`it is over the limit of ${about.max_input.toLocaleString("en")} bytes, which --max-input raises.`);
  const address = addressOf({ kind: "dropped", name: file.name, position: 1 });
  const copy = new Blob([await file.arrayBuffer()]);
  droppedFiles.set(file.name, copy);
  const earlier = await loadDraft(about.id, address);
  await saveDraft({ ...earlier, folder: about.id, address, name: file.name, file: copy }).catch(() => {});
}

export class ScoreDocument {
  text = "";
  /** The source's GMN when the text was last taken from it. */
  original = "";
  /** The last reading of the source. @type {Converted | null} */
  reading = null;
  /** Options for transcribing. @type {import("../server.js").Options} */
  hints = {};
  /** @type {Blob | undefined} */
  #file;
  #version = "";

  /**
   * @param {About} about
   * @param {import("../address.js").Source} source
   */
  constructor(about, source) {
    this.folder = about.id;
    this.source = source;
    this.address = addressOf(source);
  }

  get isEdited() {
    return this.text !== this.original;
  }

  /** Whether the source has changed since the edits began. */
  get isBehind() {
    return this.reading !== null && this.reading.output !== this.original;
  }

  /** Takes up what the browser has kept. */
  async restore() {
    const { kind, name } = this.source;
    const draft = await loadDraft(this.folder, this.address);
    this.text = draft?.text ?? "";
    this.original = draft?.original ?? "";
    this.hints = draft?.hints ?? {};
    if (kind !== "dropped") return;
    this.#file = droppedFiles.get(name) ?? (await loadDraft(this.folder, addressOf({ kind, name, position: 1 })))?.file;
  }

  /**
   * Reads the source. Its GMN becomes the text, unless that has been edited.
   * @returns {Promise<boolean>} False if the file and the hints are as they were at the last call.
   */
  async read() {
    const reading = await this.#convert();
    if (!reading) return false;
    this.reading = { ...reading, output: withPlainLineEnds(reading.output) };
    if (!this.isEdited) this.text = this.original = this.reading.output;
    return true;
  }

  /** Takes a GMN source that cannot be read as the text, so that its mistake can be seen and mended. */
  async takeAsTyped() {
    const source = this.#file ?? (await checked(await send(`typed/${encodePath(this.source.name)}`)));
    this.text = this.original = withPlainLineEnds(await source.text());
  }

  /** @returns {Promise<import("../server.js").Description[]>} */
  async listScores() {
    const reply = this.#file ? post("contents", this.#file) : get(`contents/${encodePath(this.source.name)}`);
    return (await reply).scores;
  }

  /**
   * Rejects if the browser cannot keep the edit.
   * @param {string} text
   */
  async edit(text, original = this.original) {
    this.text = text;
    this.original = original;
    const file = this.source.position === 1 ? this.#file : undefined;
    const edits = this.isEdited && { text, original, hints: this.hints };
    if (edits || file)
      await saveDraft({ folder: this.folder, address: this.address, name: this.source.name, file, ...edits });
    else await deleteDraft(this.folder, this.address);
  }

  /** @returns {Promise<Converted | null>} */
  async #convert() {
    const { kind, name, position } = this.source;
    const options = { ...this.hints, position: String(position) };
    if (kind === "new") return { from: "gmn", more: false, diagnostics: [], output: NEW_SCORE };
    if (this.#file) return post("convert", this.#file, options);
    if (kind === "dropped") throw new Error("this browser no longer has the file; drop it here again");
    const response = await send(`files/${encodePath(name)}`, options, { headers: { "If-None-Match": this.#version } });
    if (response.status === 304) return null;
    this.#version = response.headers.get("ETag") ?? "";
    return (await checked(response)).json();
  }
}
