"""Looking a text up in `words.toml`."""

import csv
import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

FOLDER = Path(__file__).parent
_FOOTNOTE = re.compile(r"\s*(\((\d|[a-w]|\*+|provisional\w*|avance)\)|\*+)$", re.IGNORECASE)


class AmbiguousError(Exception):
    """Labels that can be read in two ways. The message names the option that settles it; the caller adds the file."""


def plain(text: str) -> str:
    """In lower case, without accents or a footnote's mark, and with single spaces.

    >>> plain("  De 10  a 14 AÑOS (1)")
    'de 10 a 14 anos'
    """
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
        text = re.sub("[‐-―−]", "-", text)  # noqa: RUF001
    return _FOOTNOTE.sub("", " ".join(text.casefold().split()))


@lru_cache(maxsize=4096)
def bare(text: str) -> str:
    """`plain`, with a space for any punctuation.

    >>> bare("Castilla - La Mancha"), bare("mother_age")
    ('castilla la mancha', 'mother age')
    """
    return re.sub(r"[\W_]+", " ", plain(text)).strip()


@cache
def patterns(section: str) -> dict[str, re.Pattern[str]]:
    return {name: re.compile(pattern) for name, pattern in _words()[section].items()}


def meaning(section: str, text: str) -> str | None:
    """The first entry of the section that the whole text matches.

    >>> meaning("headings", "Grupos de edad"), meaning("headings", "Color")
    ('age', None)
    """
    words = bare(text)
    return next((name for name, pattern in patterns(section).items() if pattern.fullmatch(words)), None)


def says(name: str, text: str) -> bool:
    """Whether the text is this entry of `[labels]`."""
    return patterns("labels")[name].fullmatch(bare(text)) is not None


def mentions(section: str, text: str) -> list[str]:
    """The entries of the section that occur anywhere in the text, as whole words."""
    words = bare(re.sub("‰|% ?1000", " por mil ", text).replace("%", " porcentaje "))
    return [name for name, pattern in patterns(section).items() if re.search(rf"\b(?:{pattern.pattern})\b", words)]


@cache
def listed(name: str) -> list[dict[str, str]]:
    """The rows of one of the vocabulary's CSV files."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _words() -> dict[str, dict[str, str]]:
    return tomllib.loads((FOLDER / "words.toml").read_text(encoding="utf-8"))
