"""How a projection's model is declared."""

from abc import ABC
from collections.abc import Iterator
from typing import Any, ClassVar, Self

from ..settings.projection_schema import ProjectionSettings

TABLE_KEYS = ("table", "hold_last_year")


class Model(ABC):
    """A subclass with a `section` says what that section's models do. One of its own with a `name` is such a model.

    Defining the class is all that declares it: the valid names, the unused settings and the trends follow from it.
    """

    section: ClassVar[str]
    """The dotted key of the settings whose `model` chooses among them."""
    declared: ClassVar[dict[str, Any]]
    """The section's models, by name."""

    name: ClassVar[str]
    uses: ClassVar[tuple[str, ...]] = ()
    """Its keys or groups within the section. One that only other models list is refused as having no effect."""
    trends: ClassVar[tuple[str, ...]] = ()
    """The rows of `rates.trend_windows` that it rests on. A run is refused only for lack of the data behind these."""

    def __init_subclass__(cls) -> None:
        if "section" in vars(cls):
            cls.declared = {}
        if "name" in vars(cls) and cls.declared.setdefault(cls.name, cls) is not cls:
            raise TypeError(f"{cls.section} has two models called {cls.name}")

    @classmethod
    def chosen(cls, settings: ProjectionSettings) -> Self:
        return cls.declared[settings.at(f"{cls.section}.model")]()

    def further_trends(self, settings: ProjectionSettings) -> tuple[str, ...]:
        """Those that it needs only with some settings."""
        return ()

    def contradiction(self, settings: ProjectionSettings) -> str | None:
        """Why it cannot run with settings that are each valid, if it cannot."""
        return None

    def unused_keys(self) -> Iterator[tuple[str, str]]:
        """The dotted keys that only the section's other models use, each with the reason."""
        for key in sorted({key for other in self.declared.values() for key in other.uses} - set(self.uses)):
            yield f"{self.section}.{key}", f'{self.section}.model is "{self.name}"'
