"""How the files of a draft would be read: their first rows, the roles, and what comes of it."""

import re
from dataclasses import dataclass, field, replace

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.datasets.examining import Examined
from spancores.reading.columns.roles import ROLES
from spancores.reading.options import ReadOptions
from spancores.reading.preview import Preview
from spancores.record.contacts import Contacts
from spancores.record.durations import format_duration
from spancores_dashboard.components.props import labelled
from spancores_dashboard.pages.importing.form import in_its_words
from spancores_dashboard.state.view import View

_ROLES = [*ROLES, "class"]
_ON_ROLES = (
    "Above each column is its role: i and j are the two people, and - ignores it. Use person and "
    "place for visits, and members for lists of people. For an attribute of i and of j, type its "
    "name over both columns."
)
_MOST_ROWS = 6
# A value of the option `columns` that a message offers.
_OFFER = re.compile(r"(?:(?<=columns” to )|(?<=, or to ))((?:[^,.;:]+?,)+?[\w-]+)(?= for |[.;])")


@dataclass
class Look:
    """What to show for a draft, and any `window` that it needs. It fills as far as reading goes."""

    content: list[Component] = field(default_factory=list)
    title: str = ""
    roles: list[str] | None = None
    guesses: dict[str, str] = field(default_factory=dict)
    readable: bool = False
    window: str | None = None


def look(draft: Examined) -> Look:
    """A refusal is shown under whatever came before it."""
    seen = Look(_files(draft))
    if draft.contact_files:
        seen.title = draft.contact_files[0].name.partition(".")[0] or "Imported"
    if preview := draft.preview:
        seen.roles = preview.roles or _typed_roles(draft.options, len(preview.rows[0]))
        seen.content += [html.P(_ON_ROLES, className="hint"), _table(preview, seen.roles)]
    if (contacts := draft.contacts) is None:
        seen.content.append(refusal(draft.problem or ""))
        return seen
    seen.content += _outcome(contacts)
    seen.guesses, seen.readable = contacts.report.guesses, True
    if (period := contacts.report.period) and period > View().width:
        seen.window = format_duration(period)  # In shorter windows nothing could last.
    return seen


def refusal(message: str) -> Component:
    """Why the draft cannot be opened yet."""
    return _banner(message, 0, role="alert")


def _banner(message: str, place: int, role: str | None = None) -> Component:
    """A message of the reader, in which a click takes up any columns that it offers."""
    parts = [
        html.Button(part, id={"offer": part, "banner": place}, className="link") if n % 2 else part
        for n, part in enumerate(_OFFER.split(in_its_words(message)))
    ]
    return html.P(html.Span(parts), className="banner warning", role=role)


def _files(draft: Examined) -> list[Component]:
    names = ", ".join(file.name for file in draft.contact_files) or "none yet"
    people = f" People: {draft.people_file.name}." if draft.people_file else ""
    lines: list[Component] = [html.P(f"Contacts: {names}.{people}", className="hint")]
    if draft.people_file and draft.is_people_found:
        found = f"{draft.people_file.name} lists people, so it is used as the people file."
        lines.append(html.P(found, className="banner", role="status"))
    return lines


def _typed_roles(options: ReadOptions, columns: int) -> list[str]:
    """The roles as far as the user has given them, which may not yet make sense."""
    typed = [role.strip() or "-" for role in (options.columns or "").split(",")]
    return (typed + ["-"] * columns)[:columns]


def _table(preview: Preview, roles: list[str]) -> Component:
    pickers = [
        dmc.Autocomplete(
            id={"role": n},
            value=role,
            data=_ROLES,
            debounce=True,
            filter={"function": "everyOption"},
            w=110,
            **labelled(f"Role of column {n + 1}"),
        )
        for n, role in enumerate(roles)
    ]
    head = [html.Tr([html.Th(cell) for cell in row]) for row in (pickers, preview.names) if row]
    body = [html.Tr([html.Td(cell) for cell in row]) for row in preview.rows[:_MOST_ROWS]]
    return html.Div(
        html.Table([html.Thead(head), html.Tbody(body)], className="plain"), className="wide"
    )


def _outcome(contacts: Contacts) -> list[Component]:
    clock, (first, last) = contacts.clock, contacts.extent
    facts = {"People": f"{contacts.people.height:,}"}
    if contacts.places is not None:
        facts["Places"] = f"{len(contacts.places):,}"
    if contacts.given_windows:
        facts["Windows, as given"] = f"{contacts.given_windows:,}"
    else:
        zone = f" ({clock.zone})" if clock.kind == "dated" else ""
        facts |= {f"First time{zone}": clock.label(first), "Last time": clock.label(last)}
    facts["Attributes"] = ", ".join(contacts.people.columns[1:]) or "None"
    figures = [html.Div([html.Dt(name), html.Dd(value)]) for name, value in facts.items()]
    return [
        html.Dl(figures, className="figures small"),
        # The guesses stand in the fields.
        html.P(str(replace(contacts.report, guesses={})), className="hint"),
        *(_banner(text, n) for n, text in enumerate(contacts.warnings(View().width))),
    ]
