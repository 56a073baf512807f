"""What the sections of several components' settings have in common."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from .schema import Section

Years = Annotated[int, Field(ge=1, le=100)]
YearsOrNone = Annotated[int, Field(ge=0, le=100)]


class Component(Section):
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
