// The URL is the only state of a tab. Everything that the user does ends in `change`.
(function (spancores) {
  "use strict";

  // Changing a field resets those that would mean something else afterwards.
  const IN_THE_DAY = ["zoom", "core", "group", "anchor", "cursor"];
  const IN_WINDOWS = [...IN_THE_DAY, "anomaly"];
  const OF_THE_DATA = ["day", "person", "colour", "only", "periods", "hours", "compare"];
  const OF_THE_PEOPLE = ["apart", "during", "together", "both", "within", "period"];
  const OF_CLEANING = ["clean", "rule", "longer_than", "ratio"];
  const OF_THE_FLAGGED = ["intervals_sort", "intervals_filter", "suspects_sort", "suspects_filter"];
  const RESETS = {
    data: [
      ...IN_WINDOWS,
      ...OF_THE_DATA,
      ...OF_THE_PEOPLE,
      ...OF_CLEANING,
      ...OF_THE_FLAGGED,
      "sort",
      "filter",
    ],
    window: IN_WINDOWS,
    day: IN_THE_DAY,
    core: ["group", "anchor", "cursor"],
    colour: ["both"],
    periods: ["period"],
    clean: ["core", "group", "anchor"],
    null: ["bands"],
    reshuffles: ["bands"],
  };
  // After a cancel, any new setting of the outbreaks starts them again.
  for (const name of ["infectious", "contagious", "share", "apart", "during", "runs"]) {
    RESETS[name] = ["simulate"];
  }

  // Stands for a value that only the server knows, until `complete` writes that in.
  const SUGGESTED = "suggested";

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
    // A link that never worked is no basis for the next one, but its data may fit another window.
    const { theme = null, data = null } = query();
    const salvaged = "window" in changes ? { theme, data } : { theme };
    const fields = spancores.isStranded() ? salvaged : query();
    for (const name of names) {
      if (fields[name] !== changes[name])
        for (const other of RESETS[name] ?? []) delete fields[other];
    }
    // The paper's settings would flag people in a record where nothing looks stuck.
    const startsCleaning = path === "/clean" && (path !== pageOf() || "data" in changes);
    if (startsCleaning && !OF_CLEANING.some((name) => name in fields)) {
      Object.assign(fields, { rule: "all", longer_than: SUGGESTED });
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
    const isOpen = ([name]) => (query()[name] ?? SUGGESTED) === SUGGESTED;
    const open = Object.entries(fields).filter(isOpen);
    if (open.length) {
      write(pageOf(), { ...query(), ...Object.fromEntries(open) }, "replaceState");
    }
  }

  addEventListener("popstate", () => {
    dragging = null;
    spancores.refresh();
  });

  Object.assign(spancores, { query, pageOf, change, changesOf, complete });
})((window.spancores ??= {}));
