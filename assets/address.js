// The URL is the only state of a tab. Everything that the user does ends in `change`.
(function (spancores) {
  "use strict";

  // Changing a field resets those that would mean something else afterwards.
  const IN_THE_DAY = ["zoom", "core", "group", "anchor", "cursor"];
  const IN_WINDOWS = [...IN_THE_DAY, "anomaly"];
  const OF_THE_DATA = ["day", "person", "colour", "only", "periods", "hours", "compare"];
  const OF_THE_CUT = ["shift", "min_contact", "phases", "max_span"];
  const OF_THE_PEOPLE = ["apart", "during", "together", "period"];
  const OF_ATTRIBUTES = ["both", "within", "attribute", "among"];
  const OF_CLEANING = ["clean", "rule", "longer_than", "ratio"];
  const GRIDS = ["", "meetings_", "circles_", "participation_", "intervals_", "suspects_"];
  const OF_THE_GRIDS = GRIDS.flatMap((grid) => [`${grid}sort`, `${grid}filter`]);
  const RESETS = {
    data: [
      IN_WINDOWS,
      OF_THE_DATA,
      OF_THE_CUT,
      OF_THE_PEOPLE,
      OF_ATTRIBUTES,
      OF_CLEANING,
      OF_THE_GRIDS,
    ].flat(),
    window: IN_WINDOWS,
    shift: IN_WINDOWS,
    min_contact: ["core", "group", "anchor", "anomaly"],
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
    const search = new URLSearchParams(fields).toString().replace(/%2C|%3A/g, decodeURIComponent);
    history[method](null, "", `.${path}${search && `?${search}`}`);
  }

  /** The fields of the URL after `changes`, and a move to the page at `path`. */
  function after(changes, path = pageOf()) {
    // A link that never worked is no basis for the next one, but its data may fit another cut.
    const { theme = null, data = null } = query();
    const cutsAnew = ["window", "shift", "min_contact"].some((name) => name in changes);
    const salvaged = cutsAnew ? { theme, data } : { theme };
    const fields = spancores.isStranded() ? salvaged : query();
    for (const name of Object.keys(changes)) {
      if (fields[name] !== changes[name])
        for (const other of RESETS[name] ?? []) delete fields[other];
    }
    // Another record may have no attribute for this model to keep.
    if (fields.model === "classes" && (changes.data ?? data) !== data) delete fields.model;
    // The paper's settings would flag people in a record where nothing looks stuck.
    const startsCleaning = path === "/clean" && (path !== pageOf() || "data" in changes);
    if (startsCleaning && !OF_CLEANING.some((name) => name in fields)) {
      Object.assign(fields, { rule: "all", longer_than: SUGGESTED });
    }
    const all = Object.entries({ ...fields, ...changes });
    return Object.fromEntries(all.filter(([, text]) => text !== null));
  }

  /** Set fields to texts, or to their defaults with null, and show the result. */
  function change(changes, { dragged = false, path = pageOf() } = {}) {
    const [field] = Object.keys(changes);
    const continues = dragged && dragging === field;
    dragging = dragged ? field : null;
    write(path, after(changes, path), continues ? "replaceState" : "pushState");
    spancores.refresh({ dragged, field });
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

  Object.assign(spancores, { query, pageOf, after, change, changesOf, complete });
})((window.spancores ??= {}));
