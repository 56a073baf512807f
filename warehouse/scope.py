"""What the views show. Each field is the SQL variable of its name, and one that is None is not set."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, Self

from .literals import literal

Split = Literal["birthplace", "order"]


@dataclass(frozen=True, kw_only=True)
class Scope:
    """With no field set, it is what a plain connection sees.

    >>> Scope(as_of=date(2012, 9, 30), splits=()).variables()
    {'as_of': "date '2012-09-30'", 'splits': '[]::varchar[]'}
    """

    # The public variables, which docs/sql.md and docs/bi.md describe.
    as_of: date | None = None
    period: str | None = None
    territory: str | None = None
    settings: str | None = None
    vintage: int | None = None
    last_load: int | None = None
    seen_by: int | None = None
    drafts: bool | None = None

    opening_run: int | None = None
    """The run whose stock stands for the loaded one on the period's first day."""
    is_national: bool | None = None
    """Whether the territory is projected without its regions."""

    # The rest spare a run the rows that it has no use for.
    trends: tuple[str, ...] | None = None
    """Of `workings.trend_models`."""
    splits: tuple[Split, ...] | None = None
    """Once it is set, the small regions' own rates are left out too."""
    months_only: bool | None = None
    """Whether the records are counted by month alone, and not also by age and region."""
    first_year: int | None = None
    """Of the statistics. The next three cut the areas' tables, their exposures and migration shorter still."""
    first_area_year: int | None = None
    first_regional_year: int | None = None
    first_migration_year: int | None = None

    def __or__(self, other: Self) -> Self:
        """This scope, with the fields that the other sets."""
        return replace(self, **{name: value for name, value in vars(other).items() if value is not None})

    def variables(self) -> dict[str, str]:
        """The SQL expression of each that is set."""
        return {name: literal(value) for name, value in vars(self).items() if value is not None}

    def statements(self) -> list[str]:
        return [f"set variable {name} = {value}" for name, value in self.variables().items()]
