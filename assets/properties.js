// What the page shows: each property as the server, or since then the user, last set it.
(function (spancores) {
  "use strict";

  const HIDDEN_FRAME_MS = 250;

  let components = {}; // By id: the `stage` that fills it, and its properties' `values` and `digests`.

  const set = (id, props) => dash_clientside.set_props(id, props);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const frame = () => new Promise(requestAnimationFrame).then(() => pause(0));
  const painted = () => Promise.race([frame(), pause(HIDDEN_FRAME_MS)]); // A hidden tab has no frames.

  function split(key) {
    const [id, ...name] = key.split(".");
    components[id] ??= { values: {}, digests: {} };
    return [id, name.join("."), components[id]];
  }

  /** Paint a stage's changes: figures first, as the user waits for those, and then the rest. */
  async function apply(stage, changes, isOutrun) {
    const [figures, updates] = [new Set(), {}];
    for (const { key, digest, json } of changes) {
      const [id, name, component] = split(key);
      // A control that has moved on since the question must not be moved back.
      if (name === "value" && isOutrun()) continue;
      const isEcho = name === "value" && JSON.stringify(component.values.value) === json;
      const value = JSON.parse(json);
      component.stage = stage;
      [component.values[name], component.digests[name]] = [value, digest];
      if (name.startsWith("figure.")) figures.add(id);
      else if (!isEcho) updates[id] = { ...updates[id], [name]: value };
      if (name === "children") forgetWithin(value);
    }
    const part = (id, name) => components[id].values[`figure.${name}`];
    await Promise.all(
      [...figures].map((id) => spancores.draw(id, part(id, "data"), part(id, "layout"))),
    );
    if (figures.size) await painted();
    for (const [id, props] of Object.entries(updates)) set(id, props);
    if (Object.keys(updates).length) await painted();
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
    stageOf: (id) => components[id]?.stage,
  });
})((window.spancores ??= {}));
