// Reads the data that the page carries.

/** @import { PageData } from "./data" */

/** @returns {Promise<PageData<any>>} */
export async function loadData() {
  const holder = /** @type {HTMLScriptElement} */ (document.getElementById("data"));
  if (holder.type === "application/json") return JSON.parse(holder.text);
  const bytes = Uint8Array.from(atob(holder.text), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(inflated).json();
}

/**
 * @template {{name: string}} Item
 * @param {Item[]} items
 */
export const byName = (items) => new Map(items.map((item) => [item.name, item]));
