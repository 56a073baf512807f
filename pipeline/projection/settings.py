"""A projection's settings, with each section's model among those that are declared."""

from typing import Self

from pydantic import model_validator

from ..components.catalogue import SECTIONS, chosen_models
from ..errors import SettingsError
from ..settings import projection_schema


class ProjectionSettings(projection_schema.ProjectionSettings):
    @model_validator(mode="after")
    def _names_declared_models(self) -> Self:
        problems = []
        for kind in SECTIONS:
            key, (*others, last) = f"{kind.section}.model", map(repr, kind.declared)
            if self.at(key) not in kind.declared:
                problems.append(f"Setting {key} = {self.at(key)!r}: it should be {', '.join(others)} or {last}.")
        if problems:
            raise SettingsError("\n".join(problems))
        return self

    @property
    def trends(self) -> set[str]:
        models = [model for name, model in chosen_models(self).items() if self.regional_years or ".regions" not in name]
        return {trend for model in models for trend in model.trends}

    def contradiction(self) -> str | None:
        """What is wrong with settings that are each valid, if anything."""
        if self.regional_years > self.years:
            return f"Setting regional_years = {self.regional_years}: it cannot be more than years."
        return next(filter(None, (model.contradiction(self) for model in chosen_models(self).values())), None)
