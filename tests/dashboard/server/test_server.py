"""The guard and the plain routes, through Flask's test client."""

import socket
from types import SimpleNamespace
from urllib.parse import urljoin

import pytest

from spancores import InputError, limits
from spancores.datasets.imports import find_draft
from spancores_dashboard.server.app import create_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.listening import Server

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 5">{}</svg>'


@pytest.fixture(scope="module")
def client(workspace):
    return create_app(workspace, Guard()).server.test_client()


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8050", 200),
        ("127.0.0.1:8050", 200),
        ("[::1]:8050", 200),
        ("school.example", 403),
        ("localhost.example", 403),
        ("192.0.2.1", 403),
    ],
)
def test_on_loopback_only_loopback_names_are_answered(client, host, status):
    assert client.get("/", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "path", ["/upload", "/download/purity.csv", "/update", "/_dash-update-component"]
)
@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://school.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_cross_site_writes_are_refused(client, path, headers):
    assert client.post(path, json={}, headers=headers).status_code == 403


def test_any_other_address_needs_the_token(workspace):
    assert Guard.for_host("127.0.0.1").token is Guard.for_host("localhost").token is None
    guard = Guard.for_host("0.0.0.0")
    client = create_app(workspace, guard).server.test_client()
    for path in ("/", "/_dash-layout", "/assets/logo.svg", "/?token=wrong"):
        assert client.get(path).status_code == 403
    assert client.post("/upload").status_code == 403

    welcome = client.get(f"/compare?token={guard.token}&day=2")
    assert urljoin("http://localhost/", welcome.location) == "http://localhost/compare?day=2"
    assert "HttpOnly" in welcome.headers["Set-Cookie"]
    assert client.get("/_dash-layout").status_code == 200
    assert (
        client.get(f"/?token={guard.token}", headers={"Host": "school.example"}).status_code == 403
    )


def test_a_browser_cannot_name_a_path(client, inputs):
    for key in (inputs / "plain.tsv", "imported-../..", "../demo-school"):
        response = client.post("/download/activity.csv", query_string={"data": str(key)}, json={})
        assert (response.status_code, "is not here" in response.text) == (400, True)


def test_an_upload_is_stored_under_a_name_of_our_own(client):
    token = client.post("/upload?role=contacts&name=../../x.txt", data=b"0 a b\n").json["draft"]
    (file,) = find_draft(token).contact_files
    assert (file.name, file.path.parent.name, file.path.read_bytes()) == (
        "x.txt",
        token,
        b"0 a b\n",
    )
    assert client.post("/upload?draft=..", data=b"").status_code == 400


def test_an_upload_past_the_limit_is_refused_with_the_limit(client, monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 10)
    response = client.post("/upload?name=big.txt", data=b"0 a b\n" * 10)
    assert (response.status_code, "limit of 10 bytes" in response.text) == (413, True)


def test_an_upload_is_refused_beforehand_if_the_temporary_folder_cannot_hold_it(
    client, monkeypatch, tmp_path
):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=2_000_000))
    assert client.post("/room?bytes=1000000").status_code == 204
    refusal = client.post("/room?bytes=3000000")
    assert refusal.status_code == 400
    assert "is full: make room there, or start spancores with TMPDIR" in refusal.text

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "gone"))
    assert f"{tmp_path / 'gone'} cannot be written" in client.post("/room?bytes=1000000").text
    assert client.post("/room?bytes=1000").status_code == 204


@pytest.mark.parametrize(
    "svg",
    [
        SVG.format('<image href="picture.png"/>'),
        SVG.format('<image xmlns:x="http://www.w3.org/1999/xlink" x:href="picture.png"/>'),
        "<!DOCTYPE svg>" + SVG.format(""),
        "not a drawing",
    ],
)
def test_only_self_contained_drawings_are_converted(client, svg):
    options = {"svg": svg, "millimetres": 85}
    assert client.post("/download/heatmap.pdf", json=options).status_code == 400
    plain = client.post("/download/heatmap.pdf", json=options | {"svg": SVG.format("")})
    assert plain.data.startswith(b"%PDF")


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="--port"):
        Server(port=taken.getsockname()[1])
