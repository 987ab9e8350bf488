// What the page shows: each property as the server, or since then the user, last set it.
(function (spancores) {
  "use strict";

  const HIDDEN_FRAME_MS = 250;
  const BEFORE_A_UNIT = /(\d) (?=(?:ms|s|min|h|d|days?|minutes?|hours?|windows?|people)\b)/g;

  let components = {}; // By id: the `stage` that fills it, and its properties' `values` and `digests`.

  const set = (id, props) => dash_clientside.set_props(id, props);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const frame = () => new Promise(requestAnimationFrame).then(() => pause(0));
  const painted = () => Promise.race([frame(), pause(HIDDEN_FRAME_MS)]); // A hidden tab has no frames.

  function split(key) {
    const [id, ...name] = key.split(".");
    components[id] ??= { values: {}, digests: {}, unset: {} };
    return [id, name.join("."), components[id]];
  }

  /** Paint a stage's changes: figures first, as the user waits for those, and then the rest. */
  async function apply(stage, changes, isOutrun) {
    const [figures, others] = [new Set(), new Set()];
    for (const { key, digest, json } of changes) {
      const [id, name, component] = split(key);
      // A control that has moved on since the question must not be moved back.
      if (name === "value" && isOutrun()) continue;
      const isEcho = name === "value" && JSON.stringify(component.values.value) === json;
      const value = name === "children" ? unbroken(JSON.parse(json)) : JSON.parse(json);
      component.stage = stage;
      [component.values[name], component.digests[name]] = [value, digest];
      if (name.startsWith("figure.")) figures.add(id);
      else others.add(id);
      if (!figures.has(id) && !isEcho) component.unset[name] = value;
      if (name === "children") forgetWithin(value);
    }
    const part = (id, name) => components[id].values[`figure.${name}`];
    await Promise.all(
      [...figures].map((id) => spancores.draw(id, part(id, "data"), part(id, "layout"))),
    );
    if (figures.size) await painted();
    await Promise.all([...others].map(fill));
    if (others.size) await painted();
    spancores.markAll(); // The cursor comes and goes with its slider.
  }

  /** These children, with no line break between a number and its unit anywhere in their text. */
  function unbroken(children) {
    if (typeof children === "string") return children.replace(BEFORE_A_UNIT, "$1\u00a0");
    if (Array.isArray(children)) return children.map(unbroken);
    if (children?.props?.children) children.props.children = unbroken(children.props.children);
    return children;
  }

  /** Hand a component all that it has not yet been given. */
  async function fill(id) {
    const component = components[id];
    if (component?.unset.rowData && !component.isFilled) {
      // A new grid reports that it has no sort and no filter, which must not pass for an edit.
      await dash_ag_grid.getApiAsync(id).then(painted, painted);
      // It would also drop a filter whose column it has not set up yet.
      set(id, { columnDefs: component.unset.columnDefs });
      await painted();
    }
    if (!component || component !== components[id]) return; // The user has left its page or tab.
    if (Object.keys(component.unset).length) set(id, component.unset);
    Object.assign(component, { unset: {}, isFilled: true });
  }

  /** New children start empty, whatever those of the same ids once showed. */
  function forgetWithin(tree) {
    if (tree?.props?.id) delete components[tree.props.id];
    for (const child of [Array.isArray(tree) ? tree : tree?.props?.children].flat()) {
      if (child && typeof child === "object") forgetWithin(child);
    }
  }

  /** Record what the user did to a component, so that the server will set it again. */
  function touch(key, value) {
    const [, name, component] = split(key);
    delete component.digests[name];
    if (value !== undefined) component.values[name] = value;
  }

  function digests() {
    const named = ([id, { digests }]) =>
      Object.entries(digests).map(([name, d]) => [`${id}.${name}`, d]);
    return Object.fromEntries(Object.entries(components).flatMap(named));
  }

  /** Have the server send everything again. */
  function distrust() {
    for (const component of Object.values(components)) component.digests = {};
  }

  function forget() {
    components = {};
  }

  Object.assign(spancores, {
    set,
    pause,
    painted,
    apply,
    touch,
    digests,
    distrust,
    forget,
    shown: (id, name) => components[id]?.values[name],
    isFilled: (id) => components[id]?.isFilled,
    stageOf: (id) => components[id]?.stage,
  });
})((window.spancores ??= {}));
