"""The `spancores` command.

Each command imports what it needs when it runs, so that `--help` loads neither Numba nor Dash.
"""

import sys
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import typer

import spancores
from spancores.errors import InputError
from spancores_dashboard.cli import (
    attributes,
    chance,
    data,
    figure,
    presenting,
    serving,
    spreading,
    tables,
    together,
)
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.interrupting import INTERRUPTED, run_watched

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"spancores {spancores.__version__}")
        raise typer.Exit


@app.callback()
def _spancores(
    _: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    """When did groups hold together in contact data, and is it more than chance?

    With no command, open the dashboard.
    """


_COMMANDS = (
    serving.serve,
    tables.summary,
    tables.cores,
    together.groups,
    together.circles,
    together.participation,
    attributes.mixing,
    attributes.homophily,
    attributes.within,
    attributes.purity,
    tables.phases,
    tables.events,
    chance.null,
    tables.clean,
    spreading.spread,
    figure.figure,
    presenting.report,
    data.datasets,
    data.simulate,
)
for _command in _COMMANDS:
    app.command()(_command)


def _means_serve(words: list[str]) -> bool:
    """Whether they start with no command, but with an option of the dashboard or with files."""
    own = ["--help", "--version", *(command.__name__ for command in _COMMANDS)]
    if not words or words[0] in own:
        return not words
    return words[0][:1] == "-" or "*" in words[0] or "?" in words[0] or Path(words[0]).is_file()


def _one_flag_for_each_surrogate(words: list[str]) -> list[str]:
    """Typer takes one value after a flag, and would read any further files as part of SOURCE.

    >>> _one_flag_for_each_surrogate(["null", "a", "--surrogate", "b", "c", "-o", "d"])
    ['null', 'a', '--surrogate', 'b', '--surrogate', 'c', '-o', 'd']
    """
    flag, last_flag, spelled_out = "--surrogate", "", []
    for previous, word in pairwise(["", *words]):
        if word.startswith("-"):
            last_flag = word.partition("=")[0]
        elif last_flag == flag and previous != flag:
            spelled_out.append(flag)
        spelled_out.append(word)
    return spelled_out


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line. Bad input gives one plain sentence and the exit code 2."""
    if arguments is None:  # The process is then the command's own, so Ctrl+C may end it.
        return run_watched(lambda: main(sys.argv[1:]))
    words = _one_flag_for_each_surrogate(list(arguments))
    if _means_serve(words):
        words.insert(0, "serve")
    try:
        return app(words, prog_name="spancores", standalone_mode=False) or 0
    except InputError as error:
        note(str(error))
    except typer.TyperException as error:
        note(error.format_message())
    except OSError as error:
        note(f"Cannot use {error.filename or 'a file'}: {str(error.strerror).lower()}.")
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    return 2
