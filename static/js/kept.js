// What was typed but is not yet saved, kept in the browser for each user, record and page.

const prefix = `partbook:${document.body.dataset.user}:`;

// A browser may refuse storage. Saving still works, and the page warns before it closes unsaved.
function withStorage(use, otherwise) {
  try {
    return use(localStorage);
  } catch {
    return otherwise;
  }
}

export function keep(identifier, page, entries) {
  const name = `${prefix}${identifier}:${page}`;
  const kept = { title: document.querySelector("h1").textContent, url: location.pathname + location.search, entries };
  withStorage((storage) => (entries.length ? storage.setItem(name, JSON.stringify(kept)) : storage.removeItem(name)));
}

/** All that this user's pages have kept, or only those of one record. */
export function keptRecords(identifier) {
  const start = identifier ? `${prefix}${identifier}:` : prefix;
  return withStorage(
    (storage) =>
      Object.keys(storage)
        .filter((name) => name.startsWith(start))
        .map((name) => ({ ...JSON.parse(storage.getItem(name)), identifier: name.split(":").at(-2), forget: () => storage.removeItem(name) })),
    [],
  );
}
