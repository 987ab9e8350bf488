"""A notebook's contacts, seen through a proxy under a host name and a path prefix.

A browser cannot tell whether the proxy strips that, so both kinds are tested on the server alone.
"""

import polars as pl
from playwright.sync_api import expect

import spancores as sc
from proxying import LARGEST_BODY, PREFIX, proxy
from spancores_dashboard import serve


def test_pages_downloads_and_uploads_stay_under_the_prefix(new_tab, inputs, tmp_path, monkeypatch):
    monkeypatch.setenv("SPANCORES_HOME", str(tmp_path))
    contacts = sc.read_contacts(pl.read_csv(inputs / "named-columns.csv"))
    with proxy() as hub:
        # Chromium itself takes every name under localhost for this machine.
        public = f"http://hub.localhost:{hub.server_port}{PREFIX}"
        server = serve(contacts, port=0, public_url=public, min_span=1)
        hub.target = server.port
        tab = new_tab(public.rstrip("/"))  # Users leave the last slash out.
        for query in (server.url.removeprefix(public), "?data=given&min_span=1"):
            assert tab.load(query).page.url.startswith(public)
        assert tab.query == {"data": "given", "min_span": "1"}
        (dots,) = tab.traces("heatmap", name="Maximal")
        assert len(dots["x"]) == sc.decompose(contacts.to_graph()).maximal(min_span=1).height
        expect(tab.page.locator(".day-only").first).to_be_visible()

        tab.export("heatmap")
        _, content = tab.download(tab.page.get_by_role("dialog").get_by_text("CSV").click)
        assert "order" in pl.read_csv(content).columns
        tab.page.keyboard.press("Escape")

        tab.page.get_by_role("link", name="Import").click()
        zone = tab.page.locator(".drop[data-role=contacts] input")
        (tmp_path / "big.csv").write_bytes(b"0" * (LARGEST_BODY + 1))
        zone.set_input_files(tmp_path / "big.csv")
        expect(tab.page.locator("#error")).to_contain_text("may limit the size of uploads")
        assert tab.text("#error").endswith('from disk there: spancores serve "big.csv"')
        tab.faults[:] = [fault for fault in tab.faults if "responded with a status" not in fault]

        zone.set_input_files(inputs / "plain.tsv")
        tab.press("Open")
        expect(tab.page.locator("h1")).to_have_text("plain")
        tab.settle().page.go_back()
        show = tab.page.get_by_role("link", name="Show plain")
        assert show.evaluate("link => link.href").startswith(f"{public}?data=")
        tab.settle()
        server.stop()
