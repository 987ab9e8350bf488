import errno
import io
from http.client import HTTPConnection

from driving import serve


class SmallDisk(io.BytesIO):
    def write(self, data):
        if self.tell() + len(data) > 2_000_000:
            raise OSError(errno.ENOSPC, "No space left on device")
        return super().write(data)


def test_a_full_temporary_folder_is_reported_and_the_server_goes_on(monkeypatch, tmp_path):
    monkeypatch.setenv("SPANCORES_HOME", str(tmp_path))
    monkeypatch.setattr("tempfile.TemporaryFile", lambda _: SmallDisk())
    address = serve().removeprefix("http://")

    def upload(size):
        connection = HTTPConnection(address, timeout=30)
        connection.request("POST", "/upload?name=a.csv", b"x" * size)
        with connection.getresponse() as response:
            answer = response.status, response.read().decode()
        connection.close()
        return answer

    status, text = upload(20_000_000)
    assert status == 413
    assert text.startswith("The upload was not kept, as the temporary folder")
    assert "is full" in text
    assert not list(tmp_path.rglob("*.bytes"))
    assert upload(1_000_000)[0] == 200
