"""The scenarios that stand beside a projection."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from ....sql import query
from ...running.past_series import Series
from ...settings.presets import Document, leaves
from .charts import Line
from .subject import Subject

COLOURS = 7
COINCIDENT = 0.01
"""Lines nearer than this share of a chart's range would hide each other."""


@dataclass(frozen=True)
class Scenario:
    run_id: int
    name: str
    style: str
    differences: Document
    """Its settings that are not the report's run's."""


def scenarios(subject: Subject) -> list[Scenario]:
    """The report's own comes first."""
    names = subject.say.labels(subject.database, "scenario")
    rows = subject.database.rows(*query("reports/scenarios", run_id=subject.run_id))
    own = leaves(json.loads(rows[0][2]))
    return [
        Scenario(
            run_id,
            names.get(code) or code,
            f"other colour{(number - 1) % COLOURS}{' dashed' * (number > COLOURS)}" if number else "main",
            {key: value for key, value in leaves(json.loads(settings)).items() if value != own.get(key)},
        )
        for number, (run_id, code, settings) in enumerate(rows)
    ]


def scenario_lines(found: list[Scenario], values: Callable[[int], Series]) -> tuple[list[Line], bool]:
    """Those that coincide share a line. Also whether any has none, since it coincides with the report's own."""
    series = [values(scenario.run_id) for scenario in found]
    every = [value for each in series for value in each.values()]
    near = COINCIDENT * (max(every, default=0) - min(every, default=0))
    lines: list[Line] = []
    hides_some = False
    for scenario, own in zip(found, series, strict=True):
        twins = (
            number
            for number, line in enumerate(lines)
            if own.keys() == line.values.keys() and all(abs(own[x] - line.values[x]) <= near for x in own)
        )
        if (twin := next(twins, None)) is None:
            lines.append(Line(scenario.name, own, scenario.style))
        elif twin:
            lines[twin] = Line(f"{lines[twin].name} · {scenario.name}", lines[twin].values, lines[twin].style)
        else:
            hides_some = True
    return lines, hides_some
