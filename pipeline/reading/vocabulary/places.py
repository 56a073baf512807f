"""The regions of the hierarchy in force, by their codes and names."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from .members import OUTSIDE, UNKNOWN, Member, Retired, whole
from .words import AmbiguousError, bare, listed, meaning, says

Level = Literal["provinces", "communities"]

INE_ABROAD = "66"
FEWEST_COMMUNITIES = 17


@dataclass(frozen=True)
class Region:
    code: str
    name: str
    areas: Sequence[str]
    """From the whole territory down to itself."""
    is_finest: bool


class Places:
    def __init__(self, regions: Sequence[Region], retired: Sequence[Retired] = ()) -> None:
        self.regions = {region.code: region for region in regions}
        self.root = regions[0].areas[0]
        self.finest = sorted(region.code for region in regions if region.is_finest)
        self._retired = {key: old for old in retired for key in (bare(old.code), bare(old.code).lstrip("0") or "0")}
        self._members = self._hierarchy(retired)
        self._by_name: dict[str, set[str]] = defaultdict(set)
        self._by_code: dict[str, set[str]] = defaultdict(set)
        self._community_codes: dict[str, str] = {}
        for region in regions:
            self._by_code[_code_key(region.code)].add(region.code)
            for name in _spellings(region.name):
                self._by_name[name].add(region.code)
        self._learn_spain()

    def member(self, code: str) -> Member:
        return self._members[code]

    @property
    def is_spain(self) -> bool:
        """Whether it has Spain's communities, and its provinces as the finest regions."""
        return bool(self._community_codes) and all(len(code) == 2 for code in self.finest)

    def has_twin(self, member: Member) -> bool:
        """Whether another region has the same extent, as a community's only province does."""
        return any(other != member and other.atoms == member.atoms for other in self._members.values())

    def named_in(self, text: str) -> list[str]:
        """The regions below the whole territory that a title mentions."""
        words = f" {bare(text)} "
        names = (name for name in self._by_name if len(name) > 3 and f" {name} " in words)
        return sorted({code for name in names for code in self._by_name[name]} - {self.root})

    def recognise(self, labels: Sequence[str], heading: str = "", level: Level | None = None) -> list[Member | None]:
        """`level` says whose bare codes these are, where the heading and the other labels do not."""
        stated = level or meaning("levels", heading)
        if stated not in ("provinces", "communities"):
            stated = self._level_shown(labels, heading)
        return [self._recognise(label, stated, bare(heading).startswith("geo")) for label in labels]

    def _recognise(self, label: str, level: str, is_european: bool) -> Member | None:
        if label.strip() not in self.regions and (old := self._retired.get(_code_key(label))):
            return Member(old, frozenset([old]))
        codes = self._candidates(label)
        if _is_number(label) and level == "communities" and self._community_codes:
            codes = {self._community_codes[key]} if (key := _code_key(label)) in self._community_codes else set()
        if len(codes) > 1:
            wanted = {code for code in codes if self.regions[code].is_finest != (level == "communities")}
            if len({self._members[code].atoms for code in codes}) > 1 and len(wanted) != 1:
                first, second = sorted(codes)[:2]
                raise AmbiguousError(f'{label!r} may be region {first} or {second}. Add --label "{label}={first}".')
            codes = wanted or codes
        if codes:
            return self._members[min(codes)]
        if says("total", label):
            return self._members[self.root]
        is_foreign = is_european and re.fullmatch(r"[A-Z]{2}\w*", label) and not label.startswith(self.root[:2])
        if is_foreign or says("outside", label) or (self._community_codes and _code_key(label) == INE_ABROAD):
            return OUTSIDE
        return UNKNOWN if says("unknown", label) else None

    def _candidates(self, label: str) -> set[str]:
        if label.strip() in self.regions:
            return {label.strip()}
        if found := self._by_code.get(_code_key(label)) or self._named(label):
            return found
        code, _, name = re.sub(r"^(\w+) ?[-:.] ", r"\1 ", " ".join(label.split())).partition(" ")
        with_code = {*self._by_code.get(_code_key(code), ()), self._community_codes.get(_code_key(code))}
        return {region for region in self._named(name) if region in with_code}

    def _named(self, name: str) -> set[str]:
        return next((self._by_name[spelling] for spelling in _spellings(name) if spelling in self._by_name), set())

    def _level_shown(self, labels: Sequence[str], heading: str) -> str:
        numbers = {_code_key(label) for label in labels if _is_number(label)} - {"0"}
        is_contract = heading.isascii() and bare(heading) in ("region", "origin", "destination")
        if numbers and numbers <= self._community_codes.keys() and len(numbers) >= FEWEST_COMMUNITIES * is_contract:
            example = min(numbers, key=int)
            province = self.regions.get(example.zfill(2))
            if province and len(numbers) == sum(not says("total", label) and label != "00" for label in labels):
                raise AmbiguousError(
                    f"the code {example.zfill(2)} may be the province of {province.name} or the community of "
                    f"{self.regions[self._community_codes[example]].name}. Add --codes provinces or --codes "
                    "communities."
                )
        certain = [min(codes) for label in labels if len(codes := self._candidates(label)) == 1]
        are_finest = {self.regions[code].is_finest for code in certain if code != self.root}
        return "communities" if are_finest == {False} else "provinces"

    def _hierarchy(self, retired: Sequence[Retired]) -> Mapping[str, Member]:
        atoms: dict[str, set[Hashable]] = defaultdict(set)
        for code in self.finest:
            for area in self.regions[code].areas:
                atoms[area].add(code)
        for old in retired:
            for area in set.intersection(*(set(self.regions[heir].areas[:-1]) for heir, _ in old.heirs)):
                atoms[area].add(old)
        members = {
            code: Member(code, frozenset(atoms[code]), 0 if region.is_finest else 100 - len(region.areas))
            for code, region in self.regions.items()
        }
        return members | {self.root: whole(atoms[self.root], self.root)}

    def _learn_spain(self) -> None:
        """Spain's other names and codes apply to a region that has one of those names."""
        for row in listed("regions"):
            names = {spelling for name in row["names"].split("|") for spelling in _spellings(name)}
            region = self.regions.get(row["region"])
            if region is None or not names.intersection(_spellings(region.name)):
                continue
            for name in names:
                self._by_name[name].add(region.code)
            if row["nuts"]:
                self._by_code[bare(row["nuts"])].add(region.code)
            if region.code == "ES":
                self._by_code["0"].add(region.code)
            if not row["region"].isdigit():
                self._community_codes[_code_key(row["ine_code"])] = region.code


def _is_number(label: str) -> bool:
    return re.fullmatch(r"\d+(?:[.,]0+)?", label.strip(), re.ASCII) is not None


def _code_key(label: str) -> str:
    """A code, whether or not a spreadsheet took its leading zeros or gave it decimals."""
    if _is_number(label):
        return re.split("[.,]", label.strip())[0].lstrip("0") or "0"
    return label.strip() if label.strip().startswith("-") else bare(label)


def _spellings(name: str) -> Iterator[str]:
    """
    >>> list(_spellings("Rioja (La)")), list(_spellings("Araba/Álava"))
    (['rioja la', 'la rioja'], ['araba alava', 'alava araba', 'araba', 'alava'])
    """
    yield bare(name)
    if found := re.fullmatch(r"(.+?)\s*[,(/]\s*(.+?)\)?", name.strip()):
        yield bare(f"{found[2]} {found[1]}")
    if "/" in name:
        yield from (bare(part) for part in name.split("/"))
