import html

import spancores as sc


def test_the_controls_drive_the_outbreaks_and_the_work_can_be_cancelled(tab):
    graph = sc.load("demo-school").to_graph("1h")
    tab.open("/spread?data=demo-school&window=1h&runs=100&reshuffles=2")
    assert "thought experiment and no forecast" in tab.text("#page")
    tab.type("Contagious (× threshold)", "5")
    tab.reach(contagious="5")
    transmission = float(f"{5 * sc.epidemic_threshold(graph):.3g}")
    mean = sc.outbreaks(graph, transmission, runs=100)["size"].mean()
    assert f"probability {transmission};" in tab.text("#transmission")
    assert "window of 1\N{NO-BREAK SPACE}h" in tab.page.inner_text("#transmission")
    assert tab.traces("actions", type="bar", xaxis="x")[0]["x"] == [mean]

    tab.choose("Apart during", "Lunch 12:00-14:00")
    tab.reach(during="Lunch 12:00-14:00")
    assert "apart by class during Lunch" in tab.text("#helped")
    assert "during Lunch" in tab.text("#apart-ranking-subject")
    _, report = tab.download(lambda: tab.press("Report with this page"))
    assert tab.text("#helped") in " ".join(html.unescape(report.decode()).split())

    tab.choose("Outbreaks", "100,000")
    tab.reach("waiting", runs="100000").press("Cancel")
    tab.reach(simulate="off")
    assert tab.text("#helped") == "Cancelled."
    tab.page.go_back()
    tab.page.go_back()
    tab.reach(runs="100", simulate=None)
    assert tab.traces("actions", type="bar", xaxis="x")[0]["x"] == [mean]
