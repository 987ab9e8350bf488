"""Say so when an upload does not fit in the temporary folder.

waitress holds a request's body there until all of it has come. If that fails it drops the
connection, which a browser cannot tell from a server that has stopped. A browser also reads no
answer until it has sent everything, so the rest of the body is taken and thrown away.
"""

from contextlib import suppress
from typing import Any

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import RequestEntityTooLarge

from spancores.folders import temporary_fault


class _NoRoom(RequestEntityTooLarge):
    def to_response(self, ident: str | None = None) -> Any:
        """Only the sentence, which the page shows as it is."""
        status, headers, _ = super().to_response(ident)
        return status, headers, self.body.encode()


class _Spool(OverflowableBuffer):
    failure: OSError | None = None

    def append(self, s: bytes) -> None:
        if self.failure is None:
            try:
                super().append(s)
            except OSError as error:
                self.failure = error
                self.close()

    def close(self) -> None:
        with suppress(OSError):  # Closing tries once more to write what did not fit.
            super().close()


class _Parser(HTTPRequestParser):
    _spool: _Spool | None = None

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = self._spool = _Spool(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if self.completed and self._spool is not None and self._spool.failure:
            self.error = _NoRoom(
                f"The upload was not kept, as {temporary_fault(self._spool.failure)}."
            )
        return consumed


class Channel(HTTPChannel):
    """A connection whose requests are answered even if they cannot be held."""

    parser_class = _Parser
