"""Sections of a projection's settings whose model decides which of their keys are used."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from .schema import Section

Years = Annotated[int, Field(ge=1, le=100)]
YearsOrNone = Annotated[int, Field(ge=0, le=100)]
TABLE_KEYS = ("table", "hold_last_year")


class Part(Section):
    USES: ClassVar[dict[str, tuple[str, ...]]]
    """By model, the keys or groups that only some models use."""

    def unused_keys(self, name: str) -> Iterator[tuple[str, str]]:
        """The dotted keys that the model of the section `name` leaves unused, each with the reason."""
        model = self.__dict__["model"]
        for key in sorted({key for keys in self.USES.values() for key in keys} - set(self.USES[model])):
            yield f"{name}.{key}", f'{name}.model is "{model}"'


class Component(Part):
    table: str
    hold_last_year: bool

    @model_validator(mode="after")
    def _names_its_table(self) -> Self:
        if self.__dict__["model"] == "table" and not self.table:
            raise ValueError('the model "table" needs a file in the key table')
        return self


class Window(Section):
    """One that may be shorter than it is set."""

    window_years: Years
    min_years: Years

    @model_validator(mode="after")
    def _minimum_is_within_the_window(self) -> Self:
        if self.min_years > self.window_years:
            raise ValueError("min_years cannot be more than window_years")
        return self
