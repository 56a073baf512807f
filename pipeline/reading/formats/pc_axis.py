"""PC-Axis files: statements like `KEYWORD[language]("variable")="value","value";`, and then the figures."""

import codecs
import math
import re
from pathlib import Path

import numpy as np
import pandas as pd

from ...errors import InputError
from . import limits
from .table import FrameTable, labelled_table
from .text import TextFile, open_bytes

_KEY = re.compile(r'\s*([A-Za-z][\w-]*)\s*(\[[^\]]*\])?\s*(?:\(((?:"[^"]*"|[^")])*+)\))?\s*=')
_VALUE = re.compile(r'((?:"[^"]*"|[^";]+)*+);')
_TOKEN = re.compile(r'"([^"]*)"|(,)|([^\s",]+)')
_NIL = '"-"'
_MISSING = r'"(\.{1,6}|:)"|\.{1,6}'

Statements = dict[tuple[str, ...], list[str]]


def is_pc_axis(head: str) -> bool:
    return re.match(r'\s*(?!SEP=)[A-Z][A-Z-]+(\[\w+\])?\s*=\s*("|\w+;)', head) is not None


def read_pc_axis(path: Path, name: str, encoding: str | None) -> FrameTable:
    limits.check_bytes(name, path.stat().st_size, limits.IN_MEMORY_BYTES)
    file = _text_file(path, name, encoding)
    statements, data = _statements(file.read(), name)
    variables = [*statements.get(("STUB",), ()), *statements.get(("HEADING",), ())]
    if any(key[0] == "KEYS" for key in statements):
        raise InputError(f"{name} is a sparse PC-Axis file, with KEYS, which is not read. Save it without them.")
    if not variables:
        raise InputError(f"{name} has no STUB or HEADING, so its figures have no labels. Download it again.")
    values = [_labels(statements, variable, name) for variable in variables]
    sizes = [len(labels) for labels in values]
    limits.check_cells(name, math.prod(sizes), 1)
    figures, nils = _figures(data, name)
    if len(figures) != math.prod(sizes):
        raise InputError(
            f"{name} has {len(figures):,} figures under DATA, and its VALUES call for "
            f"{' × '.join(map(str, sizes))} = {math.prod(sizes):,}. Download it again."
        )
    columns = [
        pd.Categorical(labels).take(np.arange(len(figures)) // math.prod(sizes[position + 1 :]) % len(labels))
        for position, labels in enumerate(values)
    ]
    table = labelled_table(name, "PC-Axis", variables, columns, figures)
    table.title = "\n".join(" ".join(statements.get((key,), ())) for key in ("TITLE", "CONTENTS", "UNITS"))
    table.notes += file.notes
    if nils:
        table.note(f'{nils:,} figure(s) are "-", which PC-Axis defines as nil, and are read as zero.')
    return table


def _text_file(path: Path, name: str, encoding: str | None) -> TextFile:
    """CODEPAGE counts unless the file is valid Unicode, as it is once an editor has saved it again."""
    if encoding:
        return TextFile.detect(path, name, encoding)
    with open_bytes(path) as file:
        content = file.read()
    declared = re.search(rb'(?:^|;)\s*CODEPAGE\s*=\s*"([\w -]+)"', content)
    try:
        content.decode()
    except UnicodeDecodeError:
        if declared:
            try:
                b"a".decode(encoding := codecs.lookup(declared[1].decode()).name, errors="replace")
            except (LookupError, UnicodeError):
                raise InputError(f"{name}: its CODEPAGE {declared[1].decode()} is not known. Add --encoding.") from None
    return TextFile.detect(path, name, encoding)


def _statements(text: str, name: str) -> tuple[Statements, str]:
    """Those in the file's main language, by keyword and variable, and the text after `DATA=`."""
    statements: Statements = {}
    position = 0
    while True:
        key = _KEY.match(text, position)
        if key and key[1].upper() == "DATA":
            return statements, text[key.end() :]
        value = _VALUE.match(text, key.end() if key else position)
        # Some writers end a long note with a semicolon and then go on with it.
        if value is None or not (key or value[1].lstrip().startswith('"') or not value[1].strip()):
            start = len(text) - len(text[position:].lstrip())
            if start == len(text):
                raise InputError(f"{name} ends before its DATA. Download it again.")
            raise InputError(
                f"{name}, line {text.count(chr(10), 0, start) + 1}: {text[start : start + 40]!r} is not a PC-Axis "
                'statement like KEYWORD="value";. Mend it, or download the file again.'
            )
        if key and not key[2]:
            statements.setdefault((key[1].upper(), *_items(key[3] or "")), _items(value[1]))
        position = value.end()


def _items(text: str) -> list[str]:
    """Commas separate items, and strings with none between them are one."""
    items = [""]
    for token in _TOKEN.finditer(text):
        if token[2]:
            items.append("")
        else:
            items[-1] += token[1] or token[3] or ""
    return [" ".join(item.split()) for item in items] if text.strip() else []


def _labels(statements: Statements, variable: str, name: str) -> list[str]:
    labels, codes = (statements.get((key, variable), []) for key in ("VALUES", "CODES"))
    if not labels:
        raise InputError(f'{name} has no VALUES("{variable}"). Download it again.')
    if len(set(labels)) < len(labels) == len(codes):
        return [f"{code} {label}" for code, label in zip(codes, labels, strict=True)]
    return labels


def _figures(data: str, name: str) -> tuple[np.ndarray, int]:
    tokens = pd.Series(re.split(r"[\s,;\x1a]+", data), dtype=object)
    tokens = tokens[tokens != ""].reset_index(drop=True)
    is_nil = (tokens == _NIL).to_numpy()
    figures = np.array(pd.to_numeric(tokens.mask(is_nil, "0"), errors="coerce"), dtype=float)
    others = tokens[~np.isfinite(figures)]
    bad = others[~others.str.fullmatch(_MISSING).astype(bool)]
    if len(bad):
        raise InputError(f"{name}, figure {bad.index[0] + 1}: {bad.iloc[0][:40]!r} is not a number or a missing mark.")
    return figures, int(is_nil.sum())
