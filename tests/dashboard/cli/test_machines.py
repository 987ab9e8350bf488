"""The command on other machines: with no cache folder, on a first start, and on Windows."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest

from spancores_dashboard.cli import _means_serve, main
from spancores_dashboard.export.report import methods

COMMAND = [sys.executable, "-m", "spancores_dashboard"]


@pytest.mark.slow
def test_only_a_first_start_says_that_it_is_compiling(inputs, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    words = [*COMMAND, "summary", inputs / "plain.tsv"]
    notes = [subprocess.run(words, capture_output=True, text=True).stderr for _ in range(2)]
    assert [text.count("This happens once") for text in notes] == [1, 0]


@pytest.mark.slow
def test_with_no_folder_to_write_to_it_compiles_and_says_so(inputs, monkeypatch):
    monkeypatch.setenv("NUMBA_OPT", "0")
    # Numba tries each folder with a temporary file. Permissions would not stop a root user.
    script = f"""if True:
        import sys, tempfile
        from unittest.mock import Mock
        tempfile.TemporaryFile = Mock(side_effect=OSError({errno.EROFS}, "Read-only file system"))
        from spancores_dashboard.cli import main
        sys.exit(main())"""
    words = [sys.executable, "-c", script, "summary", inputs / "plain.tsv", "--json"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["maximal_span_cores"] == 2
    assert (done.stderr.count("NUMBA_CACHE_DIR"), "happens once" in done.stderr) == (1, False)


def test_wildcards_that_no_shell_has_expanded(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    for day in (1, 2):
        (tmp_path / f"day[a]{day}.csv").write_text(f"time,i,j\n{day * 86400},a,b\n")
    for pattern, contacts in (("day*.csv", 2), ("day[a]?.csv", 2), ("*2.csv", 1)):
        assert main(["summary", pattern, "--json"]) == 0
        assert json.loads(capfd.readouterr().out)["contacts"] == contacts
        assert _means_serve([pattern])
    assert main(["summary", "night*.csv"]) == 2
    assert "night*.csv is neither a file" in capfd.readouterr().err
    assert main(["cores", "day*.csv", "-o", "day[a]1.csv"]) == 2


@pytest.mark.parametrize("words", [["cores"], ["summary", "--json"]])
@pytest.mark.parametrize(
    ("fault", "code"),
    [(errno.EPIPE, 0), (errno.EINVAL, 0), (errno.ENOSPC, 2)],
    ids=["closed pipe", "closed pipe on Windows", "full disk"],
)
def test_only_a_closed_pipe_ends_quietly(inputs, tmp_path, monkeypatch, words, fault, code):
    class Failing(io.FileIO):
        def write(self, _):
            raise OSError(fault, os.strerror(fault))

    with Failing(tmp_path / "pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(pipe))
        assert main([*words, str(inputs / "plain.tsv")]) == code


@pytest.mark.parametrize(
    ("value", "quoted"),
    [
        (r"C:\data\école.csv", r"--x=C:\data\école.csv"),
        ("Lunch 12:00-14:00", '"--x=Lunch 12:00-14:00"'),
        ("rssi>=-80", '"--x=rssi>=-80"'),
        ("time,i,j", '"--x=time,i,j"'),
        ("O'Neil", '"--x=O\'Neil"'),
        ('a "b"', '"--x=a ""b"""'),
        ("C:\\my data\\", '"--x=C:\\my data\\\\"'),
    ],
)
def test_the_reports_command_is_quoted_for_windows(workspace, monkeypatch, value, quoted):
    scene = workspace.scene({})
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        command = methods.command(scene, {"x": value}, {})
    assert command == f"spancores report demo-school {quoted} -o report"
