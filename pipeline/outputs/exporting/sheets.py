"""A table as people read it: its headings and categories in their language."""

from dataclasses import dataclass

import pandas as pd

from ..language import Language

CATEGORIES = {"sex": "sex", "birthplace": "birthplace", "mother_birthplace": "birthplace"}


@dataclass(frozen=True)
class Sheet:
    figure: str
    rows: pd.DataFrame
    """With codes and the columns' own names."""
    title: str
    source: str
    notes: tuple[str, ...]
    say: Language
    indicators: dict[str, str]

    def labelled(self) -> pd.DataFrame:
        labels = {
            column: {code: self.say(f"{words}.{code}") for code in self.rows[column].unique()}
            for column, words in CATEGORIES.items()
            if column in self.rows
        }
        labels |= {"indicator": self.indicators} if "indicator" in self.rows else {}
        return self.rows.assign(**{column: self.rows[column].map(own) for column, own in labels.items()})

    def heading(self, column: str) -> str:
        return self.say(f"columns.{column}")
