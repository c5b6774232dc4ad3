// The view of one score. It ties together the document, the text, the pages, the options and the player.
import { addressOf } from "../address.js";
import { byId, counted, hideNotice, messageOf, setHeading, showNotice, typed } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { findPlace } from "../editor/places.js";
import { Transport } from "../play/transport.js";
import { post, ServerError } from "../server.js";
import { Cursor } from "./cursor.js";
import { ScoreDocument } from "./document.js";
import { showDownloadDialog } from "./download.js";
import { OptionsPanel } from "./options.js";
import { Pages } from "./pages.js";
import { markMatch } from "./picture.js";

/** @typedef {import("./picture.js").DrawnNote} DrawnNote */

const TYPING_DELAY_MS = 120;
const FOLLOW_INTERVAL_MS = 700;
const NO_ENGRAVERS =
  "The engravers were not installed with gmnview, since its build could not run npm. You can still edit, play and download.";
const narrowScreen = matchMedia("screen and (max-width: 760px)");

/**
 * @param {"text" | "options"} name
 * @param {boolean} isShown
 */
function showPane(name, isShown) {
  byId(name === "text" ? "editor" : name).hidden = !isShown;
  byId(`toggle-${name}`).ariaPressed = String(isShown);
  if (isShown && narrowScreen.matches) showPane(name === "text" ? "options" : "text", false);
}

/**
 * In place of the pages, while there are none.
 * @param {string} text
 */
function showMessage(text, isError = false) {
  Object.assign(byId("score-message"), { textContent: text, hidden: !text, className: isError ? "error" : "" });
}

/** @param {unknown} error */
const lineOf = (error) => (error instanceof ServerError ? error.place?.line : undefined);

/** @param {boolean} hasText */
function enableActions(hasText) {
  for (const id of ["print", "download", "play"]) typed(id, HTMLButtonElement).disabled = !hasText;
}

export class ScoreView {
  /** @type {ScoreDocument | null} */
  #document = null;
  /** The text and the parts that the pages show; the editor may be ahead of them. */
  #drawn = { text: "", parts: [0] };
  /** @type {import("./picture.js").Match | null} */
  #match = null;
  #readingError = "";
  #isDrawing = false;
  #needsDrawing = false;
  #typingTimer = 0;

  /** @param {import("../server.js").About} about */
  constructor(about) {
    this.about = about;
    this.editor = new Editor((text) => this.#edit(text));
    this.pages = new Pages({ drawn: (notes) => this.#decorate(notes), zoomed: () => this.#keepSettings() });
    this.transport = new Transport(this.pages);
    this.cursor = new Cursor(this.pages, (note) => this.#activate(note));
    this.options = new OptionsPanel({
      redraw: () => this.#redraw(),
      reread: () => this.#read(),
      mute: () => this.#mute(),
      change: () => this.#keepSettings(),
      chooseTune: (position) => this.#document && location.assign(addressOf({ ...this.#document.source, position })),
    });
    byId("toggle-text").onclick = () => showPane("text", Boolean(byId("editor").hidden));
    byId("toggle-options").onclick = () => showPane("options", Boolean(byId("options").hidden));
    byId("print").onclick = () => this.#print();
    byId("download").onclick = () => this.#download();
    byId("discard").onclick = () => this.#discardEdits();
    byId("speed").addEventListener("change", () => this.#keepSettings());
    addEventListener("keydown", (event) => this.#takeKey(event));
    narrowScreen.onchange = () => {
      showPane("options", false);
      showPane("text", !narrowScreen.matches);
    };
    showPane("text", !narrowScreen.matches);
  }

  /**
   * @param {import("../address.js").Source} source
   * @param {URLSearchParams} fragment May say what a search matched.
   */
  async open(source, fragment) {
    const opened = new ScoreDocument(this.about, source);
    const [part, start, end] = (fragment.get("match") ?? "").split("_").map(Number);
    this.#document = opened;
    this.#match = end > start ? { part, start, end } : null;
    setHeading(source.name);
    showMessage("Opening…");
    if (source.kind === "new") showPane("text", true);
    await opened.restore();
    if (opened !== this.#document) return;
    const settings = Object.fromEntries(fragment);
    // Edits go with the transcription that they were made in.
    this.options.settings = { ...settings, ...(opened.isEdited && opened.hints) };
    if (settings.zoom) this.pages.zoom = Number(settings.zoom) / 100;
    if (settings.speed) this.transport.chosenSpeed = settings.speed;
    await this.#read();
    if (opened.isEdited && !opened.reading) await this.#showText();
    if (opened !== this.#document) return;
    if (this.#match) this.transport.goTo(start);
    if (opened.reading?.more || source.position > 1) this.#listTunes(opened);
    if (source.kind === "file") this.#follow(opened);
  }

  close() {
    this.#document = null;
    this.#readingError = "";
    this.cursor.note = undefined;
    this.transport.close();
    this.pages.clear();
    this.options.reset();
    this.editor.setText("");
    this.editor.isLocked = true;
    enableActions(false);
  }

  /** Puts the options in the address, where a reload finds them. */
  #keepSettings() {
    if (!this.#document) return;
    const { zoom } = this.pages;
    const { chosenSpeed } = this.transport;
    const settings = Object.entries({
      match: new URLSearchParams(location.hash.slice(1)).get("match") ?? "",
      ...this.options.settings,
      zoom: zoom === 1 ? "" : String(Math.round(zoom * 100)),
      speed: chosenSpeed === "1" ? "" : chosenSpeed,
    });
    const chosen = Object.fromEntries(settings.filter(([, value]) => value));
    history.replaceState(null, "", addressOf(this.#document.source, chosen));
  }

  /** @param {ScoreDocument} opened */
  async #listTunes(opened) {
    const scores = await opened.listScores().catch(() => []);
    if (opened !== this.#document || scores.length < 2) return;
    this.options.showTunes(scores, opened.source.position);
    if (opened.source.position === 1 && !this.#match && byId("notice").hidden) {
      showNotice(`This file holds ${counted(scores.length, "tune")}.`, {
        "Choose another": () => showPane("options", true),
        Close() {},
      });
    }
  }

  /** @param {ScoreDocument} opened */
  async #follow(opened) {
    while (opened === this.#document) {
      await new Promise((resolve) => setTimeout(resolve, FOLLOW_INTERVAL_MS));
      if (opened === this.#document && !document.hidden) await this.#read(opened.hints);
    }
  }

  /** Reads the source, and shows what has changed. */
  async #read(hints = this.options.hints) {
    const opened = this.#document;
    if (!opened) return;
    const before = opened.reading?.output;
    opened.hints = hints;
    try {
      if (!(await opened.read()) || opened !== this.#document || !opened.reading) return;
    } catch (error) {
      const canBeMended = !opened.text && /\.gmn$/i.test(opened.source.name) && lineOf(error);
      if (canBeMended) await opened.takeAsTyped().catch(() => {});
      if (opened !== this.#document) return;
      this.#showReadingError(opened, error);
      if (!canBeMended || !opened.text) return;
      showPane("text", true);
      hideNotice();
      await this.#showText();
      return;
    }
    const { from, diagnostics, output } = opened.reading;
    if (this.#readingError) hideNotice();
    this.#readingError = "";
    this.options.showReading(
      diagnostics,
      this.about.formats.some((format) => format.name === from && format.timed),
    );
    if (output === before) return;
    if (opened.isBehind)
      showNotice("The file has changed since you began to edit it.", {
        "Load the new version": () => this.#discardEdits(),
        "Keep my edits"() {},
      });
    await this.#showText();
  }

  /**
   * @param {ScoreDocument} opened
   * @param {unknown} error
   */
  #showReadingError(opened, error) {
    const line = lineOf(error);
    const message = `Cannot read ${opened.source.name}${line ? `, line ${line}` : ""}. ${messageOf(error)}`;
    if (message === this.#readingError) return;
    this.#readingError = message;
    // A hint from the address may be the cause.
    if (Object.values(opened.hints).some(Boolean)) byId("hints").hidden = false;
    if (opened.text) showNotice(message);
    else showMessage(message, true);
  }

  async #showText() {
    this.editor.setText(this.#document?.text ?? "");
    this.editor.isLocked = false;
    enableActions(true);
    this.#showEditState();
    await this.#redraw();
  }

  #showEditState() {
    const isEdited = this.#document?.isEdited ?? false;
    byId("edit-state").textContent = isEdited ? "Edited; download it to save" : "Edits never change the file";
    byId("discard").hidden = !isEdited;
    this.options.lockHints(isEdited);
  }

  /**
   * @param {string} text
   * @param {string} [original]
   */
  #edit(text, original) {
    this.#document
      ?.edit(text, original)
      .catch(() => showNotice("This browser cannot keep your edits. Download them before you leave."));
    this.#match = null;
    this.#showEditState();
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.#redraw(), TYPING_DELAY_MS);
  }

  #discardEdits() {
    if (!this.#document) return;
    const { text, original, reading } = this.#document;
    /** @type {(text: string, original: string) => void} */
    const replace = (newText, newOriginal) => {
      this.editor.setText(newText);
      this.#edit(newText, newOriginal);
    };
    replace(reading?.output ?? original, reading?.output ?? original);
    showNotice("Your edits are discarded.", { Undo: () => replace(text, original), Close() {} });
  }

  /** Draws once at a time. What changes meanwhile is drawn afterwards, once. */
  async #redraw() {
    this.#needsDrawing = true;
    if (this.#isDrawing) return;
    this.#isDrawing = true;
    byId("score").ariaBusy = "true";
    while (this.#needsDrawing && this.#document) {
      const opened = this.#document;
      const text = opened.text;
      this.#needsDrawing = false;
      await this.#draw(opened, text).catch(
        (error) => opened === this.#document && text === opened.text && this.#showDrawingError(error),
      );
    }
    byId("score").ariaBusy = "false";
    this.#isDrawing = false;
  }

  /**
   * @param {ScoreDocument} opened
   * @param {string} text
   */
  async #draw(opened, text) {
    /** @type {import("../server.js").Outline} */
    const whole = await post("outline", text, { from: "gmn" });
    if (opened !== this.#document) return;
    this.options.showParts(whole.parts);
    const { engraver, edits, shownParts } = this.options;
    const options = { ...edits, from: "gmn" };
    const [outline, { output: source }] = await Promise.all([
      edits.parts ? post("outline", text, options) : whole,
      post("convert", text, { ...options, to: engraver === "guido" ? "gmn" : "mei" }),
    ]);
    if (opened !== this.#document) return;
    const { name, kind } = opened.source;
    setHeading(whole.title ?? name, whole.creator, whole.title && kind !== "new" ? name : "");
    this.editor.showError(null);
    this.#drawn = { text, parts: shownParts };
    this.transport.setMusic(text, options, outline);
    this.#mute();
    if (this.about.engravers) await this.pages.show({ engraver, source, outline });
    if (opened !== this.#document) return;
    byId("pages").classList.remove("stale");
    showMessage(this.about.engravers ? "" : NO_ENGRAVERS);
  }

  /** @param {unknown} error */
  #showDrawingError(error) {
    const place = error instanceof ServerError ? error.place : undefined;
    this.editor.showError(messageOf(error), place);
    byId("pages").classList.add("stale");
    if (!this.pages.music) showMessage(messageOf(error), true);
    else if (byId("editor").hidden) showNotice(messageOf(error));
  }

  /** @param {DrawnNote[]} notes */
  #decorate(notes) {
    if (this.#match) markMatch(notes, { ...this.#match, part: this.#drawn.parts.indexOf(this.#match.part) });
    this.cursor.restore(notes);
    this.transport.markNotes();
  }

  #mute() {
    this.transport.setMuted(new Set([...this.options.muted].map((part) => this.#drawn.parts.indexOf(part))));
  }

  /** Playing goes on from the note, and its text is selected. @param {DrawnNote} note */
  async #activate(note) {
    const { text, parts } = this.#drawn;
    this.transport.goTo(note.start, { reveal: false });
    // On a phone a tap is more often meant for the player, and the text would hide the score.
    if (this.transport.isPlaying || (narrowScreen.matches && byId("editor").hidden)) return;
    const place = await findPlace(text, { ...note, part: parts[note.part] }).catch(() => undefined);
    if (!place || text !== this.#drawn.text) return;
    showPane("text", true);
    this.editor.selectNote(place);
  }

  #print() {
    this.pages.print().catch((error) => showNotice(messageOf(error)));
  }

  #download() {
    if (!this.#document?.text) return;
    const { source, text, reading } = this.#document;
    const readingLosses = reading && reading.from !== "gmn" ? reading.diagnostics : [];
    showDownloadDialog(this.about.formats, { name: source.name, text, options: this.options.edits, readingLosses });
  }

  /**
   * @param {number} along
   * @param {number} across
   */
  #moveCursor(along, across) {
    this.cursor.move(along, across);
    if (this.cursor.note && !this.transport.isPlaying) this.transport.goTo(this.cursor.note.start, { reveal: false });
  }

  /** @param {KeyboardEvent} event */
  #takeKey(event) {
    if (!this.#document || event.altKey || document.querySelector("dialog[open]")) return;
    const isOnScore = event.target === document.body || event.target === byId("score");
    /** @type {Record<string, () => unknown>} */
    const withControl = { s: () => this.#download(), p: () => this.#print(), Enter: () => this.transport.toggle() };
    /** @type {typeof withControl} */
    const onScore = {
      " ": () => this.transport.toggle(),
      "+": () => this.pages.zoomBy(1),
      "-": () => this.pages.zoomBy(-1),
      PageDown: () => this.pages.turnBy(1),
      PageUp: () => this.pages.turnBy(-1),
      ArrowRight: () => this.#moveCursor(1, 0),
      ArrowLeft: () => this.#moveCursor(-1, 0),
      Enter: () => this.cursor.note && this.#activate(this.cursor.note),
      ...(this.cursor.note && { ArrowDown: () => this.#moveCursor(0, 1), ArrowUp: () => this.#moveCursor(0, -1) }),
    };
    /** @type {typeof withControl} */
    const elsewhere = { Escape: () => byId("score").focus() };
    const act = (event.ctrlKey || event.metaKey ? withControl : isOnScore ? onScore : elsewhere)[event.key];
    if (!act) return;
    event.preventDefault();
    act();
  }
}
