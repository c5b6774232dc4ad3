// The dialog that converts the score, lists what that loses, and saves the result.
import { byId, lossItems, make, messageOf, typed } from "../dom.js";
import { post } from "../server.js";

/**
 * @typedef {object} Download
 * @property {string} name Of the source.
 * @property {string} text
 * @property {import("../server.js").Options} options
 * @property {import("../server.js").Diagnostic[]} readingLosses What the text lacks of the source.
 */

const dialog = typed("download-dialog", HTMLDialogElement);
const choice = typed("format", HTMLSelectElement);
const save = typed("save", HTMLButtonElement);
let request = new AbortController();

/**
 * @param {string} text
 * @param {boolean} isError
 */
function showState(text, isError = false) {
  byId("download-state").textContent = text;
  byId("download-state").classList.toggle("error", isError);
}

/**
 * @param {string | Uint8Array<ArrayBuffer>} content
 * @param {string} name
 */
function offer(content, name) {
  const LINK_LIFE_MS = 60_000;
  save.disabled = false;
  save.textContent = `Save ${name}`;
  save.onclick = () => {
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
    dialog.close();
  };
}

/**
 * @param {Download} download
 * @param {import("../server.js").Format} format
 */
async function convert({ name, text, options, readingLosses }, format) {
  const fileName = `${name.replace(/^.*\/|\.[^./]*(\.gz)?$/g, "")}.${format.extensions.split(" ")[0]}`;
  // The text is saved as it stands, even while it has a mistake.
  const isOwnText = format.name === "gmn" && !Object.values(options).some(Boolean);
  request.abort();
  request = new AbortController();
  const { signal } = request;
  save.disabled = true;
  save.textContent = "Save";
  byId("losses").replaceChildren();
  showState("Converting…");
  try {
    /** @type {Omit<import("../server.js").Converted, "from" | "more">} */
    const reply = isOwnText
      ? { output: text, diagnostics: [] }
      : await post("convert", text, { ...options, from: "gmn", to: format.name }, signal);
    const diagnostics = [...readingLosses, ...reply.diagnostics].sort(
      (a, b) => Number(a.severity === "note") - Number(b.severity === "note"),
    );
    showState(
      diagnostics.some((each) => each.severity === "warning")
        ? "This file will not hold everything:"
        : "None of the music is lost.",
    );
    byId("losses").replaceChildren(...lossItems(diagnostics));
    const base64 = reply.output_base64;
    offer(base64 ? Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)) : reply.output, fileName);
  } catch (error) {
    if (!signal.aborted) showState(messageOf(error), true);
  }
}

/**
 * @param {import("../server.js").Format[]} formats
 * @param {Download} download
 */
export function showDownloadDialog(formats, download) {
  const written = formats.filter((format) => format.writes);
  if (!choice.length)
    choice.append(
      ...written.map(
        ({ name, description, extensions }) =>
          new Option(`${description.split(";")[0]} (.${extensions.split(" ")[0]})`, name),
      ),
    );
  const update = () => convert(download, written[choice.selectedIndex]);
  choice.onchange = update;
  byId("close-download").onclick = () => dialog.close();
  dialog.showModal();
  update();
}
