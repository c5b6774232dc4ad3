// The column of pages: zoom, turning, and drawing each page as it comes into view.
import { byId, make, messageOf, showNotice, typed } from "../dom.js";
import { engrave } from "./engraver.js";
import { barAt, makePicture } from "./picture.js";

/**
 * @typedef {import("./picture.js").DrawnNote} DrawnNote
 * @typedef {{engraver: string, source: string, outline: import("../server.js").Outline}} Music
 * @typedef {{element: HTMLElement, notes: DrawnNote[], drawing?: Promise<void>}} Sheet
 */

const ZOOMS = [0.5, 0.65, 0.8, 1, 1.25, 1.5, 2];
/** A4 in Verovio's units, which are tenths of a millimetre. */
const PAPER = {
  pageWidth: 2100,
  pageHeight: 2970,
  pageMarginLeft: 110,
  pageMarginRight: 110,
  pageMarginTop: 110,
  pageMarginBottom: 110,
};
const WIDEST_SHEET = 940;
const PHONE_SHEET = 500;
/** Where the screen is too narrow for A4 at this scale, the music gets shorter lines instead. */
const LEAST_PIXELS_PER_UNIT = 0.34;

export class Pages {
  /** @type {Music | null} */
  music = null;
  /** @type {Sheet[]} */
  sheets = [];
  #zoom = ZOOMS.indexOf(1);
  #width = 0;
  #layouts = 0;
  #scroller = byId("score");
  #column = byId("pages");

  /** @param {{drawn(notes: DrawnNote[]): void, zoomed(): void}} on Hears of each page drawn, and of each zoom step. */
  constructor(on) {
    const RESIZE_DELAY_MS = 150;
    let timer = 0;
    this.on = on;
    this.#scroller.onscroll = () => this.#drawVisible().catch((error) => showNotice(messageOf(error)));
    new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(() => this.#sheetWidth() !== this.#width && this.#layOutAgain(), RESIZE_DELAY_MS);
    }).observe(this.#scroller);
    byId("zoom-in").onclick = () => this.zoomBy(1);
    byId("zoom-out").onclick = () => this.zoomBy(-1);
    byId("next-page").onclick = () => this.turnBy(1);
    byId("previous-page").onclick = () => this.turnBy(-1);
    addEventListener("afterprint", () => byId("print-pages").replaceChildren());
  }

  /** Those of the pages that have been drawn. */
  get notes() {
    return this.sheets.flatMap((sheet) => sheet.notes);
  }

  clear() {
    this.#layouts++;
    this.music = null;
    this.sheets = [];
    this.#column.replaceChildren();
    this.#showPageNumber();
  }

  /** The pages that were there stay until the new ones are ready, and if they fail. @param {Music} music */
  async show(music) {
    const layout = ++this.#layouts;
    const width = this.#sheetWidth();
    const { zoom } = this;
    const pageWidth = Math.round(Math.min(PAPER.pageWidth, width / LEAST_PIXELS_PER_UNIT) / zoom);
    const margin = Math.round((PAPER.pageMarginLeft * pageWidth) / PAPER.pageWidth);
    const pageHeight = Math.round((pageWidth * PAPER.pageHeight) / PAPER.pageWidth);
    const settings = {
      pageWidth,
      pageHeight,
      pageMarginLeft: margin,
      pageMarginRight: margin,
      pageMarginTop: margin,
      // Short lines make tall systems, which would leave much of each page blank.
      adjustPageHeight: width < PHONE_SHEET,
      shrinkToFit: true,
    };
    const count = await engrave("show", { engraver: music.engraver, source: music.source, settings });
    if (layout !== this.#layouts) return;
    this.music = music;
    this.#width = width;
    for (const { element } of this.sheets.slice(count)) element.remove();
    this.sheets = Array.from({ length: count }, (_, index) => {
      const element = this.sheets[index]?.element ?? this.#column.appendChild(make("div", { className: "sheet" }));
      // The GUIDO engine keeps the score's own page, so zoom can only enlarge it.
      element.style.width = `${music.engraver === "guido" ? width * zoom : width}px`;
      element.style.aspectRatio ||= `${pageWidth} / ${pageHeight}`;
      return { element, notes: [] };
    });
    await this.#drawVisible();
    for (const sheet of this.sheets) if (!sheet.drawing) sheet.element.replaceChildren();
  }

  get zoom() {
    return ZOOMS[this.#zoom];
  }

  /** @param {number} factor One that is not offered changes nothing. */
  set zoom(factor) {
    if (!ZOOMS.includes(factor)) return;
    this.#zoom = ZOOMS.indexOf(factor);
    byId("zoom").textContent = `${Math.round(factor * 100)}%`;
    this.#layOutAgain();
  }

  /** @param {number} steps */
  zoomBy(steps) {
    this.zoom = ZOOMS[this.#zoom + steps];
    this.on.zoomed();
  }

  /** @param {number} pages */
  turnBy(pages) {
    this.sheets[this.#currentPage() + pages]?.element.scrollIntoView({ block: "start" });
  }

  /** Draws the page that holds a written time, and scrolls to that place if it is out of view. @param {number} time */
  async reveal(time) {
    if (!this.music) return;
    const bar = barAt(this.music.outline, time);
    const { start } = this.music.outline.bars[bar];
    const index = (await engrave("findPage", { bar, time: start })) - 1;
    if (!this.sheets[index]) return;
    await this.#draw(index);
    const note = this.sheets[index]?.notes.find((each) => each.end > start);
    if (note) this.scrollTo(note.element.closest(".system") ?? note.element);
  }

  /** @param {Element} element */
  scrollTo(element) {
    const box = element.getBoundingClientRect();
    const view = this.#scroller.getBoundingClientRect();
    const room = Math.max(0, view.height - box.height);
    if (box.top < view.top || box.bottom > view.bottom) this.#scroller.scrollTop += box.top - view.top - room / 4;
  }

  /** Prints all pages on A4, whatever the zoom. */
  async print() {
    const music = this.music;
    if (!music) return;
    const drawings = await engrave("drawAll", {
      engraver: music.engraver,
      source: music.source,
      settings: { ...PAPER, shrinkToFit: true },
    });
    byId("print-pages").replaceChildren(...drawings.map((drawing) => makePicture(drawing, music.outline).svg));
    await document.fonts.ready;
    window.print();
  }

  #sheetWidth() {
    const padding = Number.parseFloat(getComputedStyle(this.#column).paddingLeft);
    return Math.max(200, Math.min(WIDEST_SHEET, this.#scroller.clientWidth - 2 * padding));
  }

  /** Keeps the same share of the score above the view. */
  async #layOutAgain() {
    if (!this.music) return;
    const share = this.#scroller.scrollTop / this.#scroller.scrollHeight;
    await this.show(this.music).catch((error) => showNotice(messageOf(error)));
    this.#scroller.scrollTop = share * this.#scroller.scrollHeight;
  }

  #currentPage() {
    const view = this.#scroller.getBoundingClientRect();
    const isAtEnd =
      this.#scroller.scrollTop > 0 && this.#scroller.scrollTop + view.height > this.#scroller.scrollHeight - 2;
    const line = isAtEnd ? view.bottom : view.top + view.height / 3;
    return Math.max(
      0,
      this.sheets.findLastIndex(({ element }) => element.getBoundingClientRect().top < line),
    );
  }

  #showPageNumber() {
    const page = this.#currentPage() + 1;
    byId("page-number").textContent = `${page} / ${this.sheets.length || 1}`;
    typed("previous-page", HTMLButtonElement).disabled = page <= 1;
    typed("next-page", HTMLButtonElement).disabled = page >= this.sheets.length;
  }

  async #drawVisible() {
    const view = this.#scroller.getBoundingClientRect();
    this.#showPageNumber();
    const drawnBefore = this.sheets.filter((sheet) => sheet.drawing).length;
    const drawings = this.sheets.map(({ element }, index) => {
      const box = element.getBoundingClientRect();
      return box.bottom > view.top && box.top < view.bottom + view.height / 2 && this.#draw(index);
    });
    await Promise.all(drawings);
    // A page that turns out short brings the next into view.
    if (this.sheets.filter((sheet) => sheet.drawing).length > drawnBefore) await this.#drawVisible();
  }

  /** @param {number} index */
  #draw(index) {
    const sheet = this.sheets[index];
    sheet.drawing ??= engrave("drawPage", index + 1).then((drawing) => {
      if (!drawing || !this.music || sheet !== this.sheets[index]) return;
      const { svg, notes } = makePicture(drawing, this.music.outline);
      sheet.element.replaceChildren(svg);
      sheet.element.style.aspectRatio = `${svg.viewBox.baseVal.width} / ${svg.viewBox.baseVal.height}`;
      sheet.notes = notes;
      this.on.drawn(notes);
    });
    return sheet.drawing;
  }
}
