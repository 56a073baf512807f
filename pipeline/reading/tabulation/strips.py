"""A table's figures in a list, each with a text from every strip of labels."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..formats.table import SPACES

Codes = NDArray[np.integer]


@dataclass(frozen=True)
class Strip:
    """A text for each figure, as its position among the distinct `texts`."""

    name: str
    """Its heading; or for the options, where it is, like `rows` or `columns2`."""
    heading: str
    codes: Codes
    texts: list[str]

    def take(self, positions: np.ndarray) -> Self:
        """For these figures only, without the texts that none of them has."""
        codes = self.codes[positions]
        is_used = np.bincount(codes, minlength=len(self.texts)) > 0
        texts = [self.texts[code] for code in np.flatnonzero(is_used)]
        return replace(self, codes=(np.cumsum(is_used, dtype=np.int32) - 1)[codes], texts=texts)

    def tidied(self, texts: list[str]) -> Self:
        """With these texts in place of its own. Those that are now the same become one."""
        distinct = {text: code for code, text in enumerate(dict.fromkeys(texts))}
        codes = np.array([distinct[text] for text in texts], dtype=np.int32)
        return replace(self, codes=codes[self.codes], texts=list(distinct))

    def where(self, are_chosen: list[bool]) -> NDArray[np.bool_]:
        """Which figures have one of the chosen texts."""
        return np.array(are_chosen, dtype=bool)[self.codes]

    @property
    def is_blank(self) -> NDArray[np.bool_]:
        return self.where([not text.strip(SPACES) for text in self.texts])


@dataclass(frozen=True)
class Labelled:
    strips: list[Strip]
    figures: Strip | np.ndarray
    """As text, or as numbers with NaN for a missing one."""
    rows: Codes
    """Each figure's row in the file."""

    def take(self, positions: np.ndarray) -> Self:
        return type(self)(
            [strip.take(positions) for strip in self.strips], taken(self.figures, positions), self.rows[positions]
        )


def taken(figures: Strip | np.ndarray, positions: np.ndarray) -> Strip | np.ndarray:
    return figures.take(positions) if isinstance(figures, Strip) else figures[positions]
