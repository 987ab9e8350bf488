// The URL is the only state of a tab. Everything that the user does ends in `change`.
(function (spancores) {
  "use strict";

  // Changing a field resets those that would mean something else afterwards.
  const IN_THE_DAY = ["zoom", "core", "group", "anchor", "cursor"];
  const IN_WINDOWS = [...IN_THE_DAY, "anomaly"];
  const OF_THE_DATA = ["day", "person", "colour", "only", "periods", "hours", "compare", "clean"];
  const OF_THE_PEOPLE = ["together", "both", "within"];
  const RESETS = {
    data: [
      ...IN_WINDOWS,
      ...OF_THE_DATA,
      ...OF_THE_PEOPLE,
      "longer_than",
      "ratio",
      "sort",
      "filter",
    ],
    window: IN_WINDOWS,
    day: IN_THE_DAY,
    core: ["group", "anchor", "cursor"],
    colour: ["both"],
    clean: ["core", "group", "anchor"],
    null: ["bands"],
    reshuffles: ["bands"],
  };

  let dragging = null; // The field that the last change dragged.

  const query = () => Object.fromEntries(new URLSearchParams(location.search));

  /** The page that an address names, such as "/compare", whatever prefix a proxy puts before it. */
  const pageOf = ({ pathname } = location) => pathname.slice(pathname.lastIndexOf("/"));

  function write(path, fields, method) {
    const kept = Object.entries(fields).filter(([, text]) => text !== null);
    const search = new URLSearchParams(kept).toString().replace(/%2C|%3A/g, decodeURIComponent);
    history[method](null, "", `.${path}${search && `?${search}`}`);
  }

  /** Set fields to texts, or to their defaults with null, and show the result. */
  function change(changes, { dragged = false, path = pageOf() } = {}) {
    const names = Object.keys(changes);
    // A link that never worked is no basis for the next one.
    const fields = spancores.isStranded() ? { theme: query().theme ?? null } : query();
    for (const name of names) {
      if (fields[name] !== changes[name])
        for (const other of RESETS[name] ?? []) delete fields[other];
    }
    const continues = dragged && dragging === names[0];
    dragging = dragged ? names[0] : null;
    write(path, { ...fields, ...changes }, continues ? "replaceState" : "pushState");
    spancores.refresh({ dragged, field: names[0] });
  }

  /** The changes that a link such as "core=2-8-9&group=" stands for. A blank resets its field. */
  const changesOf = (link) =>
    Object.fromEntries([...new URLSearchParams(link)].map(([name, text]) => [name, text || null]));

  /** Add fields that the URL leaves open, with no new step in the history. */
  function complete(fields) {
    if (Object.keys(fields).some((name) => !(name in query()))) {
      write(pageOf(), { ...fields, ...query() }, "replaceState");
    }
  }

  addEventListener("popstate", () => {
    dragging = null;
    spancores.refresh();
  });

  Object.assign(spancores, { query, pageOf, change, changesOf, complete });
})((window.spancores ??= {}));
