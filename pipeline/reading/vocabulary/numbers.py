"""Figures as people write them, with either decimal mark, and the evidence of which one a file uses."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from ....projector.axes import Array
from .words import AmbiguousError, patterns

Decimal = Literal["point", "comma"]

LONG_RUN = 66
"""Of so many figures rounded to three decimals, one ends in a 0 that is left off, in all but 1 file in 1,000."""

_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"
_WHOLE = r"[-+]?(?:\d+|\d{1,3}(?:[ ']\d{3})+)"
_EXPONENT = r"[-+]?\d+(?:[.,]\d*)?e[-+]?\d+"
_WITH_POINT = r"[-+]?(?:(?:\d*|\d{1,3}(?:[ ']\d{3})+)\.\d+|\d+\.|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)"
_WITH_COMMA = r"[-+]?(?:(?:\d*|\d{1,3}(?:[ ']\d{3})+),\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?)"
_FORMS = {"either": _EITHER, "whole": _WHOLE, "point": _WITH_POINT, "comma": _WITH_COMMA, "exponent": _EXPONENT}


@dataclass(frozen=True)
class Figures:
    """Distinct texts that should be numbers or missing marks."""

    written: pd.Series

    @cached_property
    def _texts(self) -> pd.Series:
        return self.written.astype(object).str.normalize("NFKC").str.strip().str.lower()

    @cached_property
    def forms(self) -> np.ndarray:
        """For each: a key of `_FORMS`, `missing`, or `bad`."""
        forms = np.full(len(self._texts), "bad", dtype=object)
        left = np.arange(len(forms))
        for name, pattern in {**_FORMS, "missing": patterns("marks")["missing"].pattern}.items():
            matches = self._texts.iloc[left].str.fullmatch(f"(?a:{pattern})").to_numpy(bool)
            forms[left[matches]], left = name, left[~matches]
        return forms

    def example(self, form: str) -> str | None:
        found = self._texts[self.forms == form]
        return found.iloc[0] if len(found) else None

    def certain_decimal(self) -> Decimal | None:
        """The mark that some figure proves, or either if none is in doubt."""
        point, comma = self.example("point"), self.example("comma")
        if point and comma:
            raise AmbiguousError(f"it has figures of two forms, {point} and {comma}. Write them all alike.")
        return "comma" if comma else "point" if point or not self.example("either") else None

    def likely_decimal(self, has_typed_numbers: bool) -> tuple[Decimal, str] | None:
        """What the writer's habits show, and how, where every mark has three digits after it."""
        doubtful, whole = self._texts[self.forms == "either"], self._texts[self.forms == "whole"]
        has_points = doubtful.str.contains(".", regex=False)
        if has_points.any() and not has_points.all():
            return None
        as_decimal, as_thousands = ("point", "comma") if has_points.all() else ("comma", "point")
        digits = whole[whole.str.isdigit()].str.len()
        if not has_typed_numbers and (digits >= min(doubtful.str.len().min() - 1, 5)).sum() >= len(doubtful):
            return as_decimal, "larger figures have no separator"
        if (whole.str.strip("0") != "").any() and (doubtful.str.endswith("0").any() or len(doubtful) >= LONG_RUN):
            return as_thousands, "the others are whole and under 1,000, and none has fewer decimals"
        return None

    def doubt(self) -> AmbiguousError:
        example = self.example("either") or ""
        mark, other = ("point", "comma") if "." in example else ("comma", "point")
        return AmbiguousError(
            f"it has figures like {example}, whose {mark} may be decimal or separate thousands. "
            f"Add --decimal {mark} if it is decimal, or --decimal {other} if it separates thousands."
        )

    def misfits(self, decimal: Decimal) -> np.ndarray:
        """Which are neither a missing mark nor a number written with this decimal mark."""
        return np.isin(self.forms, ["bad", "comma" if decimal == "point" else "point"])

    def values(self, decimal: Decimal) -> Array:
        """NaN for a missing mark or a misfit.

        >>> Figures(pd.Series(["1.234", "0,5", "..", "4.6E7"])).values("comma").tolist()
        [1234.0, 0.5, nan, 46000000.0]
        """
        values = np.full(len(self.forms), np.nan)
        usable = ~self.misfits(decimal) & (self.forms != "missing")
        is_exponent = self.forms == "exponent"
        separators = str.maketrans({" ": "", "'": "", **({",": ""} if decimal == "point" else {".": "", ",": "."})})
        for chosen, table in ((usable & ~is_exponent, separators), (is_exponent, str.maketrans(",", "."))):
            values[chosen] = self._texts[chosen].str.translate(table).to_numpy().astype(float)
        return values


def are_figures(texts: list[str]) -> np.ndarray:
    """Which texts are numbers or missing marks."""
    return Figures(pd.Series(texts, dtype=object)).forms != "bad"


def without_exponent(label: str) -> str:
    """A whole number that a spreadsheet wrote in scientific notation, as it was.

    >>> without_exponent("2.011E+03"), without_exponent("ES11")
    ('2011', 'ES11')
    """
    is_number = re.fullmatch(r"\d([.,]\d+)?[eE]\+0?\d", label, re.ASCII)
    return f"{number:.0f}" if is_number and (number := float(label.replace(",", "."))).is_integer() else label


def unmistakable(number: float) -> str:
    """A number as text that no locale reads otherwise.

    >>> unmistakable(2.0), unmistakable(1.234)
    ('2', '1.234e0')
    """
    text = repr(float(number)).removesuffix(".0")
    return f"{text}e0" if "." in text and "e" not in text else text
