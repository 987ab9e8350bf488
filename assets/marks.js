// The selection and the time cursor, laid over the time charts straight from the URL. They wait
// neither for the server nor for Plotly. An export gets its marks from drawing/marks.py.
(function (spancores) {
  "use strict";

  /** Where `window` lies on an axis that runs evenly between its `knots`, each [window, place]. */
  function folded(window, knots) {
    const after = knots?.findIndex(([at]) => at > window);
    if (!knots) return window;
    if (after <= 0) return knots.at(after)[1];
    const [[a, from], [b, to]] = [knots[after - 1], knots[after]];
    return from + ((window - a) / (b - a)) * (to - from);
  }

  /** The marks of a figure, each as a kind and its edges in pixels: left, right, top, bottom. */
  function* marksOf(plot, { knots, spanUnit }) {
    const { xaxis, yaxis, _size: frame } = plot._fullLayout;
    const x = (window) => xaxis._offset + xaxis.l2p(folded(window, knots));
    const y = (value) => yaxis._offset + yaxis.l2p(value);
    const [left, right] = [xaxis._offset, xaxis._offset + xaxis._length];
    const floor = xaxis._anchorAxis._offset + xaxis._anchorAxis._length;
    const inSight = (at) => at >= left && at <= right;
    const clipped = (from, to) => [Math.max(x(from), left), Math.min(x(to), right)];

    const { core, group = null, cursor = spancores.shown("cursor", "value") } = spancores.query();
    if (document.getElementById("cursor") && !knots && inSight(x(Number(cursor) + 0.5))) {
      const at = x(Number(cursor) + 0.5);
      yield ["cursor", at, at, frame.t, floor];
    }
    function* outline(from, to, picks) {
      for (const trace of plot._fullData.filter(({ type }) => type === "bar")) {
        const row = trace.y[trace.customdata?.findIndex(picks)];
        if (row !== undefined)
          yield ["bar", from, to, ...[y(row - 0.5), y(row + 0.5)].sort((a, b) => a - b)];
      }
    }
    const { person } = spancores.query();
    const chooses = (link) =>
      link.startsWith("person=") && spancores.changesOf(link).person === person;
    if (person) yield* outline(left, right, chooses);
    const [, start, end] = core?.split("-").map(Number) ?? [];
    const [from, to] = clipped(start, end + 1);
    if (!(from < to)) return;
    yield ["interval", from, to, floor, floor];
    const top = y((end + 1 - start) * spanUnit);
    if (inSight(x(start + 0.5)) && top >= frame.t && top <= floor) {
      yield ["ring", x(start + 0.5), x(start + 0.5), top, top];
    }
    const selects = (link) =>
      link.startsWith(`core=${core}&`) && spancores.changesOf(link).group === group;
    yield* outline(from, to, selects);
  }

  function mark(plot) {
    const settings = plot._fullLayout?.meta;
    const marks = settings?.marks ? [...marksOf(plot, settings)] : [];
    for (const old of plot.querySelectorAll(".mark")) old.remove();
    for (const [kind, left, right, top, bottom] of marks) {
      const element = plot.appendChild(document.createElement("i"));
      element.className = `mark ${kind}`;
      element.style.cssText = `left: ${left}px; width: ${right - left}px; top: ${top}px; height: ${bottom - top}px`;
    }
  }

  const markAll = () => document.querySelectorAll(".js-plotly-plot").forEach(mark);

  Object.assign(spancores, { mark, markAll });
})((window.spancores ??= {}));
