"""The null model `classes`, against `degree`."""

from functools import partial

import spancores as sc
from benchmarks.markdown import ratio, table, time
from benchmarks.measuring import best_time
from benchmarks.replying import tenfold


def classes_against_degree() -> str:
    """The time of 20 reshuffles by each model, with their decompositions."""
    school, rows = sc.load("primary-school"), []
    records = {
        "Primary School": school,
        "High School": sc.load("high-school"),
        "Ten side by side": tenfold(school),
    }
    for name, contacts in records.items():
        graph = contacts.to_graph("5m")
        degree, classes = (
            best_time(partial(sc.run_ensemble, graph, model, 20)) for model in ("degree", "classes")
        )
        rows.append([name, graph.n_edges, time(degree), time(classes), ratio(classes / degree)])
    return table(["Record", "Edges", "20 by `degree`", "20 by `classes`", "Ratio"], rows)
