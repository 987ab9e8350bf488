"""The server on a real port: its early start, a proxy's rules, and a notebook's use of it."""

import mimetypes
import re
import socket
from http.client import HTTPConnection
from urllib.parse import urljoin, urlsplit

import pytest

import spancores as sc
from spancores_dashboard import serve
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.listening import Server

HUB = "hub.school.example"


def ask(server, path, method="GET", **headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request(method, path, "{}" if method == "POST" else None, headers)
    return connection.getresponse()


@pytest.fixture
def server():
    """One that has nothing to show yet."""
    server = Server(port=0)
    yield server
    server.stop()


@pytest.fixture(scope="module")
def behind_a_hub(workspace):
    server = Server(port=0, public_url=f"https://{HUB}/user/ann/proxy/{{port}}").show(workspace)
    yield server
    server.stop()


def test_a_request_that_comes_before_the_app_waits_for_it(server, workspace):
    early = HTTPConnection("127.0.0.1", server.port, timeout=60)
    early.request("GET", "/?day=2")
    server.show(workspace)
    assert "<title>spancores</title>" in early.getresponse().read().decode()


def test_scripts_and_styles_keep_their_types_whatever_the_system_says(server, workspace):
    types = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
    for extension in types:
        mimetypes.add_type("text/plain", extension)
    page = ask(server.show(workspace), "/").read().decode()
    paths = [urlsplit(path).path for path in re.findall('(?:src|href)="/?(.*?)"', page)]
    served = {
        (path[path.rindex(".") :], ask(server, f"/{path}").headers.get_content_type())
        for path in paths
    }
    assert served == set(types.items())


@pytest.mark.parametrize("kept", [True, False], ids=["prefix kept", "prefix stripped"])
def test_behind_a_proxy_the_token_and_the_other_rules_hold(behind_a_hub, kept):
    server, link = behind_a_hub, urlsplit(behind_a_hub.url)
    assert link[:3] == ("https", HUB, f"/user/ann/proxy/{server.port}/")
    home = link.path if kept else "/"
    for path in ("", "plotly.js", "_dash-layout", "?token=wrong"):
        assert [ask(server, home + path, Host=host).status for host in (HUB, "localhost")] == [
            403
        ] * 2

    welcome = ask(server, f"{home}compare?day=2&{link.query}", Host=HUB)
    cookie, *rules = welcome.headers["Set-Cookie"].split("; ")
    target = f"https://{HUB}{link.path}compare?day=2"
    assert urljoin(target, welcome.headers["Location"]) == target
    assert set(rules) == {"Secure", "HttpOnly", "SameSite=Lax", f"Path={link.path[:-1]}"}
    assert ask(server, f"{home}_dash-layout", Host=HUB, Cookie=cookie).status == 200
    assert ask(server, home, Host="school.example", Cookie=cookie).status == 403

    headers = {"Cookie": cookie, "Content-Type": "application/json"}
    for origin, status in ((f"https://{HUB}", 200), ("https://school.example", 403)):
        saved = ask(server, f"{home}download/activity.csv", "POST", Origin=origin, **headers)
        assert saved.status == status


def test_a_public_url_is_written_as_a_browser_would_send_it():
    guard = Guard.for_host("127.0.0.1", "HTTPS://Hub.School.example:443/user/zoë")
    assert (guard.origin, guard.prefix) == (f"https://{HUB}", "/user/zo%C3%AB/")


@pytest.mark.parametrize("url", ["/user/ann/", HUB, f"ftp://{HUB}/", f"https://{HUB}/?day=2", ""])
def test_a_public_url_must_be_a_whole_address(url):
    with pytest.raises(sc.InputError, match="such as https://"):
        Server(port=0, public_url=url)


def test_a_notebook_gets_a_link_and_can_free_the_port():
    server = serve(sc.load("demo-school"), port=0, day=2)
    assert server.url == f"http://127.0.0.1:{server.port}/?day=2"
    assert f"<{server.url}>" in server._repr_markdown_()
    assert ask(server, "/_dash-layout").status == 200
    for _ in range(2):
        server.stop()
    socket.create_server(("127.0.0.1", server.port)).close()


@pytest.mark.parametrize(
    ("data", "view", "cause"),
    [
        ("nowhere.csv", {}, "neither a file"),
        ("demo-school", {"dya": 2}, "no setting 'dya'"),
        ("demo-school", {"window": "five"}, "window length"),
    ],
)
def test_a_notebook_is_told_of_bad_input_at_once(data, view, cause):
    with pytest.raises(sc.InputError, match=cause):
        serve(data, port=0, **view)
