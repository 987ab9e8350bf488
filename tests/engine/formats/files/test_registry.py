import subprocess
import sys

from spancores.formats import files

ARROWS = """
import polars as pl

from spancores.formats.files import Format
from spancores.formats.frames import polars_table


def _table(content, request):
    rows = [line.split(">") for line in b"".join(content.blocks()).decode().split()[1:]]
    return polars_table(pl.DataFrame(rows, ["t", "i", "j"], orient="row"), content.name)


FORMAT = Format("arrows", lambda content: content.start.startswith(b"ARROWS"), _table)
"""


def test_a_new_format_is_one_new_file(read_text, triples, tmp_path, monkeypatch):
    (tmp_path / "with_arrows.py").write_text(ARROWS)
    monkeypatch.setattr(files, "__path__", [*files.__path__, str(tmp_path)])
    files.formats.cache_clear()
    try:
        assert triples(read_text("ARROWS 20>a>b")) == [(20, "a", "b")]
    finally:
        files.formats.cache_clear()


def test_finding_the_formats_loads_no_library_of_theirs():
    script = """
import sys
import numpy, polars  # The reader needs these whatever the format.
from spancores.formats.files import formats
before = set(sys.modules)
assert formats()
added = {name.partition(".")[0] for name in set(sys.modules) - before}
assert added - sys.stdlib_module_names == {"spancores"}, added
"""
    subprocess.run([sys.executable, "-c", script], check=True)
