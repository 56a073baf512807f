"""Targets from a survey of experts: the medians of their answers (INE 2022, introduction and chapter 7)."""

from pathlib import Path

from ...warehouse.database import Database
from ..errors import InputError
from ..loading import cells
from ..loading.kinds import Column, Kind
from ..settings.presets import Document
from .files import describe_file, read_incoming

QUESTIONS = (
    *(f"fertility{group}.{level}" for group in ("", ".native", ".foreign") for level in ("tfr", "mean_age")),
    *("mortality.e0_men", "mortality.e0_women", "immigration.flow"),
    *(f"{flow}.{group}.flow" for flow in ("immigration", "emigration") for group in ("national", "native", "foreign")),
)
ANSWERS = Kind(
    "survey",
    (
        Column("respondent", cells.IDENTIFIER),
        Column("setting", cells.choice(QUESTIONS, f"one of {', '.join(QUESTIONS)}")),
        Column("year", cells.whole(1800, 2400)),
        Column("value", cells.COUNT, may_be_blank=True, is_key=False),
    ),
)


def read_survey(database: Database, path: Path) -> tuple[Document, str]:
    """Each question's medians by year, and for total fertility its standard deviations, given two answers.

    With them comes a description of the file.
    """
    read_incoming(database, ANSWERS, path)
    rows = database.rows(
        """
        select setting, list(year order by year), list(middle order by year), list(spread order by year)
        from (
            select setting, year, median(value) as middle, stddev_samp(value order by value) as spread
            from incoming where value is not null group by all
        )
        group by setting order by setting
        """
    )
    if not rows:
        raise InputError(f"{path} has no answers: every value is blank.")
    people, answers, blanks = database.rows(
        "select count(distinct respondent), count(value), count(*) - count(value) from incoming"
    )[0]
    description = f"{answers} answers of {people} people, and {blanks} blank, from {describe_file(path)}"
    targets: Document = {}
    for setting, years, medians, spreads in rows:
        targets[setting] = [list(point) for point in zip(years, medians, strict=True)]
        if setting.endswith(".tfr") and None not in spreads:
            targets[f"{setting}_sd"] = [list(point) for point in zip(years, spreads, strict=True)]
    return targets, description
