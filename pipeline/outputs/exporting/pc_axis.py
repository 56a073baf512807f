"""A table as a PC-Axis cube."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from ....projector.axes import OPEN_AGE
from ....warehouse.database import utc_now
from ...errors import InputError
from .sheets import Sheet
from .tables import FIGURES

DECIMALS, LONGEST_TEXT, MOST_CELLS = 9, 200, 20_000_000


def write_pc_axis(sheet: Sheet, path: Path) -> None:
    """Time goes across, and the other variables down. A count with no row is zero, and an indicator is missing."""
    say, is_count = sheet.say, sheet.figure != "indicators"
    variables, values = _variables(sheet)
    sizes = [len(labels) for _, labels in variables.values()]
    if math.prod(sizes) > MOST_CELLS:
        raise InputError(f"{sheet.figure} would have {math.prod(sizes):,} cells. Use --level, --ages or --date.")
    cube = np.full(sizes, 0.0 if is_count else np.nan)
    cube[tuple(positions for positions, _ in variables.values())] = values
    *stub, time = variables
    figures = pd.DataFrame(cube.reshape(-1, sizes[-1])).to_csv(
        sep=" ", header=False, index=False, float_format=f"%.{DECIMALS}f", na_rep="..", lineterminator="\n"
    )
    statements = {
        "LANGUAGE": _texts(say.code),
        "CREATION-DATE": _texts(f"{utc_now():%Y%m%d %H:%M}"),
        "DECIMALS": DECIMALS,
        "SHOWDECIMALS": 0 if is_count else 4,
        "MATRIX": _texts(sheet.figure),
        "SUBJECT-CODE": _texts("POP"),
        "SUBJECT-AREA": _texts(say("figures.population")),
        "TITLE": _texts(sheet.title),
        "CONTENTS": _texts(sheet.title),
        "UNITS": _texts(say("export.people" if is_count else "export.own_units")),
        "STUB": _texts(*stub),
        "HEADING": _texts(time),
        **{f'VALUES("{name}")': _texts(*labels) for name, (_, labels) in variables.items()},
        "SOURCE": _texts(sheet.source),
        "NOTE": _texts(" ".join(sheet.notes)),
    }
    body = "".join(f"{key}={value};\n" for key, value in statements.items())
    # PC-Axis programs expect Windows-1252. Names that it lacks need UTF-8, which the newer ones read.
    encoding = "windows-1252" if body.encode("cp1252", "replace").decode("cp1252") == body else "utf-8"
    head = f'CHARSET="ANSI";\nAXIS-VERSION="2013";\nCODEPAGE="{encoding}";\n'
    data = figures.replace("..", '".."').rstrip()
    path.write_text(f"{head}{body}DATA=\n{data};\n", encoding=encoding, newline="\r\n")


def _variables(sheet: Sheet) -> tuple[dict[str, tuple[np.ndarray, list[str]]], np.ndarray]:
    """Each variable's labels with every figure's position among them, and the figures."""
    say, figure, rows = sheet.say, FIGURES[sheet.figure], sheet.labelled()
    values = list(rows.select_dtypes("float"))
    if len(values) > 1:
        rows = rows.melt(list(rows.columns.drop(values)), var_name="component")
        rows["component"], values = rows["component"].map(sheet.heading), ["value"]
    variables = {}

    def add(name: str, columns: list[str], label: Callable[..., str], is_sorted: bool = True) -> None:
        groups = rows.groupby(columns, sort=is_sorted, dropna=False).ngroup().to_numpy()
        distinct = rows[columns].iloc[np.unique(groups, return_index=True)[1]]
        variables[sheet.heading(name)] = (groups, [label(*each) for each in distinct.itertuples(index=False)])

    for column in rows.columns.drop([*values, *figure.dates]):
        if f"{column}_name" in rows:
            add(column, [column, f"{column}_name"], "{} {}".format)
        elif column == figure.age:
            add(column, [column], lambda age: say.ages(age, None if age == OPEN_AGE else age))
        elif column.endswith("_from"):
            ends = [column, f"{figure.age}_to"]
            add(str(figure.age), ends, lambda first, last: say.ages(first, None if pd.isna(last) else last))
        elif not column.endswith(("_name", "_to")):
            add(column, [column], str, is_sorted=False)
    add("period", list(figure.dates), {"date": say.day, "year": str}.get(figure.dates[0], say.period))
    return variables, rows[values[0]].to_numpy()


def _texts(*texts: str) -> str:
    """The format cannot hold a double quote or a line break, and its lines are short."""
    plain = (" ".join(text.replace('"', "”").split()) for text in texts)
    return ",\n".join(
        "\n".join(f'"{text[start : start + LONGEST_TEXT]}"' for start in range(0, len(text), LONGEST_TEXT))
        for text in plain
    )
