"""Draw figures as SVG with no page, through kaleido and one Chrome that is kept alive."""

import asyncio
import json
from collections.abc import Callable, Sequence

import kaleido
from choreographer.browsers import Chromium
from choreographer.errors import BrowserFailedError, ChromeNotFoundError

from spancores.errors import InputError
from spancores_dashboard.drawing.figure import Figure


class _OfflineChromium(Chromium):
    """Left to itself, Chrome calls its maker's servers."""

    def get_cli(self) -> Sequence[str]:
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        return [*super().get_cli(), *offline, "--disable-quic"]


def draw_all(figures: Sequence[Figure], take: Callable[[int, str], None]) -> None:
    """Call `take` with the number and the SVG of each figure, as it is drawn."""

    async def draw() -> None:
        async with kaleido.Kaleido(mathjax=False, browser_cls=_OfflineChromium) as chrome:
            for number, figure in enumerate(figures):
                size = {side: figure.layout[side] for side in ("width", "height")}
                svg = await chrome.calc_fig(
                    json.loads(figure.to_json()), opts={"format": "svg", **size}
                )
                take(number, svg.decode())

    try:
        asyncio.run(draw())
    except TimeoutError:
        raise InputError(
            "Chrome took too long to draw a figure. Try again when the machine is less busy."
        ) from None
    except (ChromeNotFoundError, BrowserFailedError) as error:
        # A Ctrl+C while Chrome starts is reported as Chrome's failure.
        if isinstance(error.__cause__, asyncio.CancelledError):
            raise KeyboardInterrupt from None
        raise InputError(
            "The figure files need Chrome or Chromium, and none was found that starts: install "
            "one, or set BROWSER_PATH to it."
        ) from None
