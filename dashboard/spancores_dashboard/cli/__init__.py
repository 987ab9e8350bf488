"""The `spancores` command.

Each command imports what it needs when it runs, so that `--help` loads neither Numba nor Dash.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import typer

from spancores.errors import InputError
from spancores_dashboard.cli import data, presenting, serving, spreading, tables, together
from spancores_dashboard.cli.console import note

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"spancores {version('spancores')}")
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
    together.mixing,
    tables.purity,
    tables.null,
    tables.clean,
    spreading.spread,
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


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line. Bad input gives one plain sentence and the exit code 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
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
        return 130
    return 2
