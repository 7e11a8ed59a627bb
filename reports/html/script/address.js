// The reader's choices are kept in the page's address, so that a link or a reload restores them.

export const readAddress = () => new URLSearchParams(location.hash.slice(1));

/** @param {[name: string, value: string | undefined][]} changes undefined removes the name */
export function changeAddress(changes) {
  const address = readAddress();
  for (const [name, value] of changes)
    if (value === undefined) address.delete(name);
    else address.set(name, value);
  try {
    if (location.hash || address.size > 0) history.replaceState(null, "", `#${address}`);
  } catch {
    // A preview in a sandbox has no address to change.
  }
}
