import spancores as sc
from spancores.nulls.names import models_for


def test_every_model_on_request_and_purity_within_an_attribute(tab, demo):
    tab.open("/?data=demo-school&day=1-3&reshuffles=20&tab=chance")
    models = models_for(["class"])
    assert tab.text("#answers").count("Not run") == len(models)
    tab.press("Run every model")
    table, cores = tab.reach(null="on", models="all").text("#answers"), demo.maximal()
    for name, model in models.items():
        p = sc.run_ensemble(demo.graph, name, 20).p_values(cores, adjusted=True)
        assert f"{model.question} {(p <= 0.05).sum()} of {cores.height}" in table

    tab.page.get_by_role("tab", name="Purity and spans").click()
    tab.reach(tab="overview").choose("Permute within", "Permute within class")
    permuted = tab.reach(within="class").traces("purity", xaxis="x2")
    assert {trace["name"] for trace in permuted if any(trace["y"])} >= {"gender"}
    assert not any(any(trace["y"]) for trace in permuted if trace["name"] == "class")
