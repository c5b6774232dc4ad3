// The URL's fragment says what the page shows, and with which options, so that links, Back and reloading work.

/**
 * @typedef {object} Source Where a score comes from.
 * @property {"file" | "dropped" | "new"} kind
 * @property {string} name A path in the folder, or the name of a dropped file.
 * @property {number} position Of the score in its file, from 1.
 */

/**
 * @param {Source} source
 * @param {Record<string, string>} more
 */
export function addressOf({ kind, name, position }, more = {}) {
  if (kind === "new") return ["#new", new URLSearchParams(more).toString()].filter(Boolean).join("&");
  return `#${new URLSearchParams({ [kind]: name, ...(position > 1 && { position: String(position) }), ...more })}`;
}

/**
 * @param {URLSearchParams} fragment
 * @returns {Source | null}
 */
export function sourceOf(fragment) {
  const position = Number(fragment.get("position")) || 1;
  for (const kind of /** @type {const} */ (["file", "dropped", "new"])) {
    if (fragment.has(kind)) return { kind, name: fragment.get(kind) || "New score", position };
  }
  return null;
}
