"""The survey of experts that a projection's settings may name."""

from dataclasses import dataclass
from pathlib import Path

from ...warehouse.database import Database
from ..settings.presets import Document


@dataclass
class Survey:
    database: Database
    description: str = ""
    """Of the file that was read, if any."""

    def targets(self, path: Path) -> Document:
        from .survey_answers import read_survey  # The readers are slow to import.

        targets, self.description = read_survey(self.database, path)
        return targets
