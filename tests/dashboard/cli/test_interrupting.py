"""Ctrl+C ends a command even while Python cannot raise `KeyboardInterrupt`."""

import signal
import subprocess
import sys

import pytest

# The command starts a file, and then stays in one call to C for hours, as a kernel may.
STUCK = """
import hashlib, signal, sys
from pathlib import Path
from spancores.formats.writing import replacing
from spancores_dashboard import cli

def stuck(*_, **__):
    with replacing(Path("kept.csv")):
        print("stuck", flush=True)
        hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1, 4096)

signal.signal(signal.SIGINT, signal.default_int_handler)
cli.app = stuck
sys.exit(cli.main())
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_ends_a_stuck_command_and_leaves_no_half_written_file(tmp_path):
    (tmp_path / "kept.csv").write_text("as before")
    words = [sys.executable, "-c", STUCK, "cores"]
    with subprocess.Popen(words, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as command:
        try:
            assert command.stdout.readline() == "stuck\n"
            with pytest.raises(subprocess.TimeoutExpired):
                command.wait(0.2)
            command.send_signal(signal.SIGINT)
            assert command.wait(30) == 130
        finally:
            command.kill()
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("kept.csv", "as before")
    ]
