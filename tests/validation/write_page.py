"""Rewrite docs/validation.md from the reference data: `make validation`."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import comparisons as compare
import spain_today
from combined_sections import validation_sections
from estimate_sections import estimate_sections
from projection_sections import eustat_sections, ine_2022_sections, older_sections
from store import Store
from ungrouping_sections import ungrouping_sections

PAGE = Path(__file__).parents[2] / "docs/validation.md"

INTRODUCTION = """\
# Validation

`make validation` writes this page.

| Data | What it is |
|---|---|
| Published figures | Real: printed by the office that is named |
| Spain's stocks, births, deaths and migration | INE's published margins, with cells fitted to them where the full \
cross-tables were not to be had. Deaths of 1998-2011, but for 2003, are counted from INE's microdata. Some national \
age patterns are from the Human Mortality and Human Fertility Databases |
| Spain's monthly births and deaths, and its quarterly population | Real: INE's tables 46682, 62278, 56934 and 56937 |
| Spain's national life tables | Real: INE's table 27153 |
| Birthplace and birth order in those tables | Fitted to national margins |
| The register | Simulated from that migration, with assumed delays |
"""


def main():
    with tempfile.TemporaryDirectory() as scratch:

        def folder():
            return Path(tempfile.mkdtemp(dir=scratch))

        def empty():
            return Store(folder() / "padron.duckdb")

        register, tables = compare.simulate_register(folder()), compare.load_spain(empty())
        sections = [
            INTRODUCTION.rstrip(),
            *validation_sections(spain_today.with_months(spain_today.up_to_2025(tables.copy(folder())))),
            *estimate_sections(compare.estimate_spain(tables.copy(folder()), register), register),
            *older_sections(compare.project_spain(tables.copy(folder())), empty),
            *ine_2022_sections(empty),
            *eustat_sections(tables.copy(folder())),
            *ungrouping_sections(),
        ]
    PAGE.write_text("\n\n".join(sections) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
