import polars as pl

import spancores as sc
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.pages.shell import sidebar
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.study import keep_contacts
from spancores_dashboard.state.workspace import Workspace


def test_an_attribute_of_many_numbers_is_shown_in_ranges_and_exact_links_still_work():
    rows = [(time, n, n + 1) for time in (0, 300) for n in range(0, 40, 2)]
    people = pl.DataFrame({"id": range(40), "score": range(-20, 20)})
    contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"), people)
    source = Source(key="given", name="Given", read=lambda: contacts, files=list, arguments=())
    workspace = Workspace(Sources(source))
    keep_contacts(workspace.store, source, contacts)  # As the Import page leaves them.

    scene = workspace.scene({})
    name, values = scene.colour
    assert (name, values[:2], values[-1]) == ("score range", ["-20 to -16", "-15 to -11"], "15–19")
    offered = [choice["value"] for choice in sidebar.render(scene)["only"]["data"]]
    assert offered == [f"{name}={value}" for value in values]
    assert set(CHARTS["purity"].table(scene)["attribute"]) == {name}
    assert set(CHARTS["mixing"].table(scene)["a"]) == set(values)
    assert workspace.scene({"only": f"{name}=15–19"}).among.sum() == 5
    assert workspace.scene({"only": "score=17"}).among.sum() == 1
