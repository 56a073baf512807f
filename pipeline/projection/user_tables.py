"""Reading users' own assumptions, which are tidy tables by year."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ...warehouse.database import Database
from ..components.user_table import COUNTS, RATES, UserTable
from ..errors import InputError
from ..loading import cells
from ..loading.kinds import BORN_IN_TIME, LIFE_TABLE_RULES, Column, Kind, Rule
from ..running.territory import Territory
from ..settings.projection_schema import COMPONENTS
from .files import describe_file, read_incoming

RATE = cells.number(2, "a rate per person and year, from 0 to 2")


def _key(name: str, cell_type: cells.CellType, is_optional: bool = False) -> Column:
    return Column(name, cell_type, is_optional)


def _amounts(**types: cells.CellType) -> tuple[Column, ...]:
    return tuple(Column(name, cell_type, len(types) > 1, is_key=False) for name, cell_type in types.items())


_YEAR, _REGION, _SEX = _key("year", cells.whole(1800, 2400)), _key("region", cells.REGION, True), _key("sex", cells.SEX)
_BORN = cells.whole(1700, 2400)
_AGES = _key("birthplace", cells.BIRTHPLACE, True), _key("age", cells.AGE, True), _key("birth_year", _BORN, True)
_MOVES = _amounts(migrants=cells.COUNT, rate=RATE)
_AGE_RULES = (BORN_IN_TIME, Rule("birth_year > year", "nobody born in {birth_year} moves in {year}. Remove the row."))

KINDS = {
    "fertility": Kind(
        "fertility",
        (
            *(_YEAR, _REGION, _key("mother_age", cells.whole(5, 75), True), _key("mother_birth_year", _BORN, True)),
            *(
                _key("sex", cells.SEX, True),
                _key("mother_birthplace", cells.BIRTHPLACE, True),
                *_amounts(births=cells.COUNT, fertility_rate=cells.number(1, "a rate per woman")),
            ),
        ),
        rules=(
            Rule(
                "year - mother_birth_year not between 5 and 76", "a mother born in {mother_birth_year} is impossible."
            ),
            Rule("sex is not null and fertility_rate is not null", "a fertility rate is for both sexes of child."),
        ),
    ),
    "mortality": Kind(
        "mortality",
        (
            *(_YEAR, _REGION, _SEX, _key("age", cells.AGE), *_amounts(qx=cells.PROBABILITY)),
            Column("ax", cells.YEARS_LIVED, is_optional=True, may_be_blank=True, is_key=False),
        ),
        rules=LIFE_TABLE_RULES,
        block=("year", "region"),
        is_dense=True,
    ),
    "immigration": Kind("immigration", (_YEAR, _REGION, _SEX, *_AGES, *_amounts(migrants=cells.COUNT)), _AGE_RULES),
    "immigration.rest": Kind(
        "rest's population",
        (_YEAR, _REGION, _SEX, _key("age", cells.AGE), *_amounts(population=cells.COUNT)),
        block=("year", "region"),
        is_dense=True,
    ),
    "emigration": Kind("emigration", (_YEAR, _REGION, _SEX, *_AGES, *_MOVES), _AGE_RULES),
    "internal": Kind(
        "internal",
        (_YEAR, _key("origin", cells.FINEST_REGION), _key("destination", cells.FINEST_REGION), _SEX, *_AGES, *_MOVES),
        (
            *_AGE_RULES,
            Rule("origin = destination and coalesce(migrants, rate) > 0", "{origin} is both ends of a move."),
        ),
    ),
}


def read_tables(
    database: Database, files: Mapping[str, tuple[str, bool]], territory: Territory, birthplaces: tuple[str, ...]
) -> dict[str, UserTable]:
    """`files` has each section's file, and whether its last year is held."""
    tables = {
        name: _read(database, name, Path(file), territory, hold, birthplaces) for name, (file, hold) in files.items()
    }
    for table in tables.values():
        _refuse_wrong_areas(table, territory)
        _refuse_wrong_birthplaces(table)
    return tables


def _read(
    database: Database, component: str, path: Path, territory: Territory, hold: bool, birthplaces: tuple[str, ...]
) -> UserTable:
    kind = KINDS[component]
    notes = read_incoming(database, kind, path, None if component == "internal" else territory.whole)
    names = [column.name for column in kind.columns]
    counts = database.rows(f"select {', '.join(f'count({name})' for name in names)} from incoming")[0]
    present = [name for name, count in zip(names, counts, strict=True) if count]
    found = database.columns(f"select {', '.join(present)} from incoming order by all")
    columns = {
        {"origin": "region"}.get(name, name.removeprefix("mother_")): (
            column.astype(str) if column.dtype == object else np.ma.filled(column, np.nan if name == "ax" else 0)
        )
        for name, column in found.items()
    }
    values = [name for name in present if name in COUNTS + RATES]
    if len(values) != 1 or not columns.keys() & {"age", "birth_year"}:
        ages, amounts = (
            [name for name in names if name.endswith(ends)] for ends in (("age", "birth_year"), COUNTS + RATES)
        )
        raise InputError(f"{path} needs a column {' or '.join(ages)}, and exactly one of {' and '.join(amounts)}.")
    return UserTable(component, path, describe_file(path), notes, columns, values[0], hold, birthplaces)


def _refuse_wrong_birthplaces(table: UserTable) -> None:
    is_split, by_birthplace = "birthplace" in table.columns, len(table.birthplaces) > 1
    column = "mother_birthplace" if table.component == "fertility" else "birthplace"
    if by_birthplace and not is_split and table.value in ("births", "migrants"):
        raise InputError(f"{table.path} has people, and no column {column}. Add it, or set by_birthplace to false.")
    if is_split and not by_birthplace and not table.is_count:
        raise InputError(f"{table.path} has rates by {column}. Remove that column, or set by_birthplace to true.")


def _refuse_wrong_areas(table: UserTable, territory: Territory) -> None:
    """Rates may be given for the territory, all its regions, or both; people for one level only."""
    given = set(np.unique(table.columns["region"]).tolist())
    ends = given | set(np.unique(table.columns.get("destination", table.columns["region"])).tolist())
    between = sorted(ends - {territory.whole, *territory.regions * (table.component in COMPONENTS)})
    if between:
        raise InputError(f"{table.path} has rows for {between[0]}. Give {territory.whole} or its finest regions.")
    regions = given - {territory.whole}
    if regions and table.is_count and territory.whole in given:
        raise InputError(f"{table.path} has people for {territory.whole} and for its regions. Remove the totals.")
    lacking = sorted(set(territory.regions) - regions)
    if regions and lacking and table.component != "internal":
        raise InputError(
            f"{table.path} has no rows for region {', '.join(lacking[:10])}. Give every region, 0 if true."
        )
