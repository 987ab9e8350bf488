"""The readings that a table's values allow, ranked, for a refusal to try and suggest."""

from itertools import combinations

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column

_MOST_COLUMNS = 12
_MARGIN = 0.5


def likely_roles(
    columns: list[Column], free: list[int], known: dict[int, str]
) -> list[dict[int, str]]:
    """The `known` roles with two people and a time from among `free`, the likeliest first."""
    free = [n for n in free if columns[n].kind in ("text", "number")][:_MOST_COLUMNS]
    places = {role: n for n, role in known.items()}
    if "i" in places:
        pairs = {(places["i"], places["j"]): 0.0}
    else:
        people = [n for n in free if vocabulary.may_be_person(columns[n].name)]
        pairs = {
            (a, b): kinship + 0.3 * (b == a + 1)
            for a, b in combinations(people, 2)
            if (kinship := evidence.kinship(columns[a], columns[b]))
        }
    times = [
        n for n in free if columns[n].kind == "number" and vocabulary.may_be_time(columns[n].name)
    ]
    scored = []
    for (a, b), merit in pairs.items():
        roles = known | {a: "i", b: "j"}
        if {"time", "window"} & set(places):
            scored.append((merit, roles))
            continue
        for n in (n for n in times if n not in (a, b)):
            marks = columns[n].is_time_beside(columns[a]) + 0.6 * columns[n].is_sorted
            scored.append((merit + marks, roles | {n: "time"}))
    scored.sort(key=lambda reading: -reading[0])
    return [roles for merit, roles in scored if merit >= scored[0][0] - _MARGIN]
