import gzip
import hashlib
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import spancores as sc
from spancores.datasets import catalogue as module
from spancores.datasets.catalogue import catalogue
from spancores.datasets.downloads import PublishedFile
from spancores.folders import cache_folder
from spancores.record.opening_hours import parse_opening_hours
from spancores.record.periods import parse_periods

CONTACTS = b"".join(b"%d\t1\t2\t1A\t1A\n" % (30_000 + 20 * n) for n in range(5_000))
PEOPLE = b"1\t1A\tF\n2\t1A\tM\n"


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    """An empty `SPANCORES_DATA`, with an empty cache beside it."""
    (tmp_path / "own").mkdir()
    monkeypatch.setenv("SPANCORES_DATA", str(tmp_path / "own"))
    monkeypatch.setenv("SPANCORES_HOME", str(tmp_path / "home"))
    return tmp_path / "own"


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A publisher on the loopback address, serving its `folder` and noting what is `asked`."""

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            server.asked.append(self.path)

        def end_headers(self):
            if self.path.endswith(".gz"):  # As Apache does with `AddEncoding`.
                self.send_header("Content-Encoding", "gzip")
            super().end_headers()

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    folder = tmp_path / "site"
    folder.mkdir()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        server.folder, server.asked = folder, []
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def publish(site, name, content):
    (site.folder / name).write_bytes(content)
    address = f"http://127.0.0.1:{site.server_port}/{name}"
    return PublishedFile(address, len(content), hashlib.sha256(content).hexdigest())


@pytest.fixture
def entry(site, own_folder, monkeypatch):
    """A small stand-in for Primary School, published on `site` and alone in the catalogue."""
    entry = replace(
        catalogue()["primary-school"],
        contacts=publish(site, "contacts.tsv", CONTACTS),
        people=publish(site, "people.tsv", PEOPLE),
    )
    monkeypatch.setattr(module, "catalogue", lambda: {entry.name: entry})
    return entry


@pytest.mark.parametrize(
    ("name", "people", "edges", "first_window", "attributes"),
    [
        ("primary-school", 242, 55_043, "Thu 1 Oct 08:40", ["class", "gender"]),
        ("high-school", 327, 47_589, "Mon 2 Dec 12:00", ["class", "gender"]),
        ("hospital", 75, 9_822, "Mon 6 Dec 13:00", ["role"]),
        ("workplace", 217, 23_862, "Day 1 08:00", ["department"]),
        ("sfhh-conference", 403, 20_706, "Thu 4 Jun 09:00", []),
        ("hypertext-conference", 113, 7_430, "Mon 29 Jun 08:00", []),
        ("malawi-village", 86, 23_425, "Day 1 00:00", []),
        ("baboons", 13, 24_863, "Thu 13 Jun 05:25", []),
    ],
)
def test_every_published_set_loads(real_data, name, people, edges, first_window, attributes):
    graph = sc.load(name).to_graph("5m")
    assert (graph.n_people, graph.n_edges) == (people, edges)
    assert (graph.timeline.label(0), graph.attributes) == (first_window, attributes)
    assert all(file.find().stat().st_size == file.size for file in catalogue()[name].files)


@pytest.mark.parametrize("name", catalogue())
def test_every_entry_gives_credit_and_has_readable_hours(name):
    entry = catalogue()[name]
    assert ("Simulated" if entry.simulated else "SocioPatterns") in entry.citation
    assert bool(parse_periods(entry.periods)) == bool(entry.periods)
    assert not entry.opening_hours or parse_opening_hours(entry.opening_hours).openings


def test_listing_the_catalogue_imports_neither_the_compiler_nor_the_downloader():
    script = (
        "import sys; from spancores.datasets.catalogue import catalogue; "
        "[entry.available() for entry in catalogue().values()]; "
        "print(sorted({'numba', 'pooch'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_an_unknown_name_lists_the_names():
    with pytest.raises(sc.InputError, match=r"no data set 'school'.*primary-school.*demo-school"):
        sc.load("school")


def test_nothing_is_downloaded_unless_asked_for(entry, site):
    assert not entry.available()
    with pytest.raises(sc.InputError, match="spancores datasets --download primary-school"):
        sc.load("primary-school")
    assert site.asked == []


def test_a_download_reports_progress_and_happens_once(entry, site):
    calls = []
    entry.download(lambda done, total: calls.append((done, total)))
    total = len(CONTACTS) + len(PEOPLE)
    assert len(calls) > 2
    assert calls == sorted(calls)
    assert calls[-1] == (total, total)
    assert entry.available()
    assert sc.load("primary-school", download=True).report.rows == 5_000
    assert site.asked == ["/contacts.tsv", "/people.tsv"]


def test_a_file_that_is_labelled_as_compressed_in_transit_is_kept_as_published(entry, site):
    packed = gzip.compress(CONTACTS)
    entry = replace(entry, contacts=publish(site, "contacts.tsv.gz", packed))
    entry.download()
    assert entry.paths()[0].read_bytes() == packed


def test_the_users_folder_comes_before_the_cache(entry, site, own_folder):
    (own_folder / "people.tsv").write_bytes(PEOPLE)
    sc.load("primary-school", download=True)
    assert site.asked == ["/contacts.tsv"]
    (own_folder / "contacts.tsv").write_bytes(CONTACTS)
    assert entry.paths() == (own_folder / "contacts.tsv", own_folder / "people.tsv")


@pytest.mark.parametrize("in_cache", [False, True])
def test_a_damaged_copy_is_reported_and_a_download_mends_it(entry, own_folder, in_cache):
    folder = cache_folder() if in_cache else own_folder
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "contacts.tsv").write_bytes(CONTACTS[:-15])
    with pytest.raises(sc.InputError, match=r"contacts\.tsv is not the published file"):
        entry.read()
    entry.download()
    assert entry.paths()[0].read_bytes() == CONTACTS


@pytest.mark.parametrize(
    ("served", "cause"),
    [
        (None, "the server answered 404"),
        (CONTACTS.replace(b"1A", b"1B"), "not the published file"),
        (CONTACTS * 2, "not the published file"),
    ],
    ids=["missing", "altered", "too long"],
)
def test_a_failed_download_gives_the_address_and_the_folder(entry, site, served, cause):
    if served is None:
        (site.folder / "contacts.tsv").unlink()
    else:
        (site.folder / "contacts.tsv").write_bytes(served)
    with pytest.raises(sc.InputError, match=cause) as raised:
        entry.download()
    assert entry.contacts.address in str(raised.value)
    assert str(cache_folder()) in str(raised.value)
    assert list(cache_folder().iterdir()) == []


def test_a_server_that_is_down_is_an_input_error(entry, site):
    site.shutdown()
    site.server_close()
    with pytest.raises(sc.InputError, match="the connection failed"):
        entry.download()


def test_a_simulated_set_is_made_once_however_many_threads_ask(own_folder, monkeypatch):
    made, simulate = [], module.simulate_school
    monkeypatch.setattr(
        module, "simulate_school", lambda **given: made.append(1) or simulate(**given)
    )
    entry = replace(catalogue()["demo-stuck-badges"], arguments={"classes": 2, "days": 1})
    with ThreadPoolExecutor(4) as pool:
        counts = set(pool.map(lambda _: entry.read().report.rows, range(4)))
    assert counts == {simulate(classes=2, days=1).contacts.height}
    assert made == [1]
    assert set(entry.paths()[0].parent.iterdir()) == set(entry.paths())
