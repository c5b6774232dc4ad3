// Keeps edits and dropped files in the browser's own storage, so that a reload loses neither.

/**
 * @typedef {object} Draft
 * @property {string} folder The id of the folder that the server shows.
 * @property {string} address The page's fragment, which opens the score again.
 * @property {string} name
 * @property {string} [text] The edited GMN.
 * @property {string} [original] The GMN that the edits began from.
 * @property {import("./server.js").Options} [hints] Those that the original was transcribed with.
 * @property {Blob} [file] A dropped file.
 */

const STORE = "drafts";

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("gmnview");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: ["folder", "address"] });
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

let unfinished = 0;

addEventListener("beforeunload", (event) => {
  if (unfinished) event.preventDefault();
});

/**
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<T>} act
 * @returns {Promise<T>}
 */
async function transact(mode, act) {
  const transaction = (await database).transaction(STORE, mode);
  const request = act(transaction.objectStore(STORE));
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @param {Draft} draft */
export async function saveDraft(draft) {
  unfinished++;
  await transact("readwrite", (store) => store.put(draft)).finally(() => unfinished--);
}

/**
 * @param {string} folder
 * @param {string} address
 * @returns {Promise<Draft | undefined>}
 */
export const loadDraft = (folder, address) =>
  transact("readonly", (store) => store.get([folder, address])).catch(() => undefined);

/**
 * @param {string} folder
 * @param {string} address
 */
export const deleteDraft = (folder, address) => transact("readwrite", (store) => store.delete([folder, address]));

/**
 * @param {string} folder
 * @returns {Promise<Draft[]>}
 */
export const listDrafts = (folder) =>
  transact("readonly", (store) => store.getAll(IDBKeyRange.bound([folder], [folder, []]))).catch(() => []);
