// The browser's storage of the player's files, in IndexedDB. Each write is one transaction, so one that fails leaves
// the older file whole.

/** @typedef {{path: string, bytes: Uint8Array, modified: number}} StoredFile */

const STORE = "files";
/** Some browsers never answer when storage is forbidden. */
const OPEN_MS = 10_000;

export class Database {
  #connection;

  /** @param {IDBDatabase} connection */
  constructor(connection) {
    this.#connection = connection;
  }

  /** @param {string} name */
  static async open(name) {
    const request = indexedDB.open(name, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "path" });
    await new Promise((resolve, reject) => {
      request.onsuccess = resolve;
      request.onerror = () => reject(request.error);
      setTimeout(() => reject(new Error("it does not answer")), OPEN_MS);
    });
    return new Database(request.result);
  }

  /** @returns {Promise<StoredFile[]>} */
  readAll() {
    return this.#transact("readonly", (store) => store.getAll());
  }

  /** @param {StoredFile} file */
  put(file) {
    return this.#transact("readwrite", (store) => store.put(file));
  }

  /** @param {string} path */
  delete(path) {
    return this.#transact("readwrite", (store) => store.delete(path));
  }

  /**
   * A full disk shows only when the transaction ends, after its request has succeeded.
   * @template T
   * @param {IDBTransactionMode} mode
   * @param {(store: IDBObjectStore) => IDBRequest<T>} makeRequest
   * @returns {Promise<T>}
   */
  #transact(mode, makeRequest) {
    return new Promise((resolve, reject) => {
      const transaction = this.#connection.transaction(STORE, mode);
      const request = makeRequest(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      // Otherwise the commit waits for a task that a closing page never runs.
      transaction.commit();
    });
  }
}
