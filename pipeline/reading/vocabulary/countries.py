"""Countries and their groups, by INE's three-digit codes."""

import re
from collections.abc import Hashable, Sequence
from functools import cache

import numpy as np

from .members import UNKNOWN, Member, is_extra, whole
from .numbers import without_exponent
from .words import bare, listed, meaning, patterns, says

STATELESS, FORMER_TERRITORIES, NOT_STATED = 555, 966, 999
EU_BY_SIZE = {"15": "1995-01-01", "25": "2004-05-01", "27": "2007-01-01", "28": "2013-07-01", "27 2020": "2020-02-01"}
"""A day on which the Union had the members that its name counts."""


def country_code(label: str) -> int | None:
    """
    >>> country_code("Rumanía"), country_code("romania"), country_code("RO"), country_code("128")
    (128, 128, 128, 128)
    """
    if found := re.fullmatch(r"(\d{1,3})(?:[.,]0+| \D+)?", without_exponent(label.strip())):
        return int(found[1])
    return _codes().get(bare(label)) or int(meaning("former_countries", label) or 0) or None


def recognise_countries(labels: Sequence[str], home: int, home_value: str) -> list[Member | None]:
    """Nationalities or birthplaces. A member's value is `home_value` or `foreign`. No group holds the home country."""
    codes = [country_code(label) for label in labels]
    foreign = frozenset({*_codes().values(), *filter(None, codes)} - {home, NOT_STATED})
    sizes = [size for label in labels if (size := _eu_size(label))]
    found: dict[str, frozenset[Hashable] | None] = {}
    for label, code in zip(labels, codes, strict=True):
        if says("national", label):
            found[label] = frozenset([home])
        elif says("foreign", label):
            found[label] = foreign
        elif code is not None:
            found[label] = frozenset([code])
        elif not patterns("labels")["rest"].fullmatch(bare(label)):
            found[label] = _group(label, sizes) & foreign or None
    named = [atoms for atoms in found.values() if atoms]
    rests = {label: rest["group"] for label in labels if (rest := patterns("labels")["rest"].fullmatch(bare(label)))}
    # "Other countries of Africa" is Africa less what the table lists of it. The smallest groups go first.
    groups = {label: _group(label, sizes) or _group(name, sizes) for label, name in rests.items() if label not in found}
    for label, group in sorted(groups.items(), key=lambda item: len(item[1])):
        atoms = group & foreign
        found[label] = atoms.difference(*(part for part in named if part < atoms)) or None
        named.append(found[label] or frozenset())

    def member(label: str) -> Member | None:
        if says("total", label):
            return whole([home, *foreign])
        if says("unknown", label) or found[label] == {NOT_STATED}:
            return UNKNOWN
        atoms = found[label]
        return country_group(atoms, home, home_value) if atoms else None

    return [member(label) for label in labels]


def country_group(atoms: frozenset[Hashable], home: int, home_value: str) -> Member:
    countries = {atom for atom in atoms if not is_extra(atom)}
    return Member(home_value if countries == {home} else None if home in countries else "foreign", atoms)


def country_groups(year: int, home: int) -> dict[str, np.ndarray]:
    """Each `country`, with its `name` and its `country_group` on the last day of the year."""

    def group(row: dict[str, str]) -> str:
        zone = {"europe": "rest_of_europe", "america": "other", "none": "other"}.get(row["zone"], row["zone"])
        return "national" if int(row["country"]) == home else "eu" if _is_in_eu(row, f"{year}-12-31") else zone

    rows = {home: (str(home), "national")} | {
        int(row["country"]): (row["name"], group(row)) for row in listed("countries")
    }
    names, groups = zip(*rows.values(), strict=True)
    return {"country": np.array(list(rows)), "name": np.array(names), "country_group": np.array(groups)}


def _is_in_eu(row: dict[str, str], day: str) -> bool:
    return "" < row["joined_eu"] <= day < (row["left_eu"] or "9999")


def _eu_size(label: str) -> str | None:
    found = re.search(r"\b(?:ue|eu|europea|union) ?(27 2020|15|25|27|28)\b", bare(label))
    return found[1] if found else None


def _group(label: str, sizes: list[str]) -> frozenset[Hashable]:
    """The countries of a group. A Union of no stated size is the one that the table's other labels name."""
    name = meaning("groups", label) or "no group"
    day = EU_BY_SIZE[_eu_size(label) or (sizes[0] if sizes else "27 2020")]

    def belongs(row: dict[str, str]) -> bool:
        is_in_eu = _is_in_eu(row, day)
        if name == "europe_outside_eu":
            return row["zone"] == "europe" and not is_in_eu
        return is_in_eu if name == "eu" else row["zone"].endswith(name)

    return frozenset(int(row["country"]) for row in listed("countries") if belongs(row))


@cache
def _codes() -> dict[str, int]:
    return {
        bare(name): int(row["country"])
        for row in listed("countries")
        for name in (row["name"], row["iso"], *row["other_names"].split("|"))
        if name
    }
