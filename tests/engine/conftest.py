import pytest

from spancores.reading.options import ReadOptions
from spancores.reading.reader import read


@pytest.fixture
def file_of(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def write(content, name="contacts.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read_text(file_of):
    """Read contacts, and perhaps people, from the content of their files."""

    def read_files(content, people=None, **options):
        people_file = None if people is None else file_of(people, "people.txt")
        return read(file_of(content), people_file, ReadOptions(**options))

    return read_files


@pytest.fixture
def triples():
    """`(seconds, i, j)` for each row of a record, followed by the end if it has one."""

    def of(contacts):
        ids = contacts.people["id"].to_list()
        return [
            (row["time"] / 1e6, ids[row["i"]], ids[row["j"]])
            + ((row["end"] / 1e6,) if "end" in row else ())
            for row in contacts.rows.iter_rows(named=True)
        ]

    return of
