"""Finding a table's title, its header, and which of its columns hold labels and which figures."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from ..formats.table import Table
from ..vocabulary.guide import Guide
from ..vocabulary.numbers import are_figures
from ..vocabulary.words import bare, meaning, says
from .roles import STATED, function_named, is_label, role_of_heading

SEARCHED_ROWS = 60


@dataclass(frozen=True)
class Header:
    rows: int
    """How many rows come before the body."""
    title: str
    labels: dict[int, str]
    """The heading of each column of labels, by position."""
    values: list[int]
    levels: list[list[str]]
    """For each row of the header, the labels over the columns of `values`."""
    level_headings: list[str]


class HeaderSearch:
    def __init__(self, table: Table, kind: str, guide: Guide) -> None:
        self.table, self.kind, self.guide = table, kind, guide
        self.top = [[cell.strip() for cell in row] for row in table.top]
        self.is_label = cache(lambda text: is_label(text, guide))

    def find(self, counts_records: bool) -> Header:
        first, last = (0, len(self.table.level_headings) - 1) if self.table.has_header else self._extent(self._anchor())
        rows = self.top[first : last + 1]
        headings = [next((cell for cell in reversed(column) if cell), "") for column in zip(*rows, strict=True)]
        values = [] if counts_records else self._value_columns(headings, self.top[last + 1 :], len(rows))
        level_headings = self.table.level_headings if self.table.has_header else [""] * len(rows)
        if values and not self.table.has_header and self._names_rows(last + 1, values[0]):
            # As pandas and SPSS write a cross-table: the corner names the columns, and a line under it the rows.
            last += 1
            level_headings = [row[values[0] - 1] for row in rows]
            headings[: values[0]] = self.top[last][: values[0]]
        title = [self.table.title, *(" ".join(row).strip() for row in self.top[:first])]
        if not self.table.has_header and last + 1 < len(self.top) and self._is_units(self.top[last + 1], values):
            last += 1
            title.append(" ".join(self.top[last]))
            self.table.note(f"The row under the header holds no figures, and was skipped: {title[-1].strip()[:60]!r}.")
        levels = [[row[position] for position in values] for row in rows]
        levels[:-1] = [list(accumulate(level, lambda left, cell: cell or left)) for level in levels[:-1]]
        labels = {position: heading for position, heading in enumerate(headings) if position not in values}
        return Header(last + 1, "\n".join(filter(None, title)), labels, values, levels, level_headings)

    def _names_rows(self, number: int, stub: int) -> bool:
        row = self.top[number] if number < len(self.top) else []
        names = [cell for cell in row[:stub] if cell]
        return bool(names) and not any(row[stub:]) and all(map(self._is_heading, names))

    def _is_heading(self, text: str) -> bool:
        if not text or self.guide.stated_role(text):
            return bool(text)
        is_known = role_of_heading(text) or meaning("values", text)
        return bool(function_named(text) or (is_known and not self.is_label(text)))

    def _anchor(self) -> int:
        """The row before any figures that names most columns, two at least; else the first full row of labels."""
        reaches = [max((place + 1 for place, cell in enumerate(row) if cell), default=0) for row in self.top]
        common = Counter(reach for reach in reaches if reach > 1).most_common()
        width = min((reach for reach, count in common if count == common[0][1]), default=2)
        named, labelled, narrow, most = None, None, None, 2
        for number, row in enumerate(self.top[:SEARCHED_ROWS]):
            cells = [cell for cell in row if cell][:20]
            if named is not None and any(cell[0].isdigit() for cell in cells):
                break
            if not cells or cells[0].endswith(":"):
                continue
            headings = sum(map(self._is_heading, cells))
            if headings >= most and reaches[number] >= width:
                named, most = number, headings
            elif headings >= 2:
                narrow = number
            elif (
                labelled is None
                and reaches[number] >= width
                and 2 * (headings + sum(map(self.is_label, cells))) >= len(cells)
            ):
                labelled = number
        found = next((number for number in (named, labelled, narrow) if number is not None), None)
        if found is None:
            first = next((" ".join(row).strip() for row in self.top if any(row)), "")
            raise self.table.refusal(
                f"no header was found; it begins {first[:60]!r}. Name its columns as padron template {self.kind} does, "
                "or with --column HEADING=ROLE. For records with no header, add --layout FILE."
            )
        return found

    def _extent(self, anchor: int) -> tuple[int, int]:
        """The first and last rows of a header whose labels are stacked."""
        stub = next((place for place, cell in enumerate(self.top[anchor]) if self.is_label(cell)), len(self.top[0]))

        def is_level(row: list[str], may_be_any: bool = False) -> bool:
            cells = {cell for cell in row[stub:] if cell}
            is_known = may_be_any or all(self.is_label(cell) or meaning("values", cell) for cell in cells)
            return bool(stub and cells and is_known and all(not cell or self._is_heading(cell) for cell in row[:stub]))

        def repeats() -> bool:
            columns = [column for column in list(zip(*self.top[first : last + 1], strict=True))[stub:] if any(column)]
            return first == last and len(set(columns)) < len(columns)

        first = last = anchor
        while last + 1 < len(self.top) and is_level(self.top[last + 1]):
            last += 1
        while first and is_level(self.top[first - 1], repeats()):
            first -= 1
        return first, last

    def _value_columns(self, headings: list[str], body: list[list[str]], levels: int) -> list[int]:
        stated = {place: self.guide.stated_role(heading) for place, heading in enumerate(headings)}
        for place, role in stated.items():
            if role and role not in STATED:
                raise self.table.refusal(
                    f"--column says {headings[place]} holds {role!r}. Use one of: {', '.join(STATED)}."
                )
        if chosen := [place for place, role in stated.items() if role == "value"]:
            return chosen
        free = [place for place, role in stated.items() if headings[place] and not role]
        words = {place: meaning("values", headings[place]) for place in free}
        own = [place for place in free if words[place] == self.kind]
        if self.kind == "life_table":
            own = [place for place in free if function_named(headings[place])]
        if own and levels == 1:
            if len(own) > 1 and self.kind != "life_table" and len({headings[place] for place in own}) == 1:
                raise self.table.refusal(f"it has the column {headings[own[0]]} twice. Remove or rename one.")
            if self.kind != "migration" or bare(headings[own[0]]) == "migrants":
                return own
        numeric = [place for place in free if _holds_figures([row[place] for row in body])]
        labelled = [place for place in numeric if self.is_label(headings[place]) or (levels > 1 and words[place])]
        if levels > 1 or any(not says("total", headings[place]) for place in labelled):
            # A heading that is not known, among the figures, must be refused as a label rather than left out.
            start = min(labelled, default=len(headings))
            return [
                place
                for place in numeric
                if place in labelled or (place > start and not role_of_heading(headings[place]))
            ]
        unnamed = [place for place in numeric if not role_of_heading(headings[place])]
        named = [place for place in free if words[place] in (self.kind, "any", "rate")]
        # Among the figures, a heading like Total or Inmigraciones does not rule out the columns beside it.
        last_label = max((place for place in stated if stated[place] or role_of_heading(headings[place])), default=-1)
        rivals = [
            place for place in unnamed if place > last_label and place not in named and any(row[place] for row in body)
        ]
        if len(own) > 1 or (len(named) == 1 and not rivals):
            return own or named
        if not named and len(unnamed) == 1:
            return unnamed
        raise self.table.refusal(
            f"it is not clear which column holds the figures. It has: {', '.join(filter(None, headings))[:200]}. Add "
            "--column HEADING=value; or, if each row is one person, --unit records."
        )

    def _is_units(self, row: list[str], values: list[int]) -> bool:
        has_digits = any(char.isdigit() for char in "".join(row))
        return any(row[place] for place in values) and not has_digits and not any(map(self.is_label, row))


def _holds_figures(cells: list[str]) -> bool:
    """Whether most are numbers or missing marks, with or without a flag after them."""
    texts = [re.sub(r"(?<=[\d:]) [a-z]{1,3}$", "", cell) for cell in cells if cell][:30]
    return 2 * are_figures(texts).sum() >= len(texts)
