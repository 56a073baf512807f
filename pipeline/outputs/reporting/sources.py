"""The method, loads and settings behind a run."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import PureWindowsPath

from ...settings.presets import Document, estimate_preset, leaves, projection_preset
from .subject import Subject

PUBLICATIONS = {
    "ine-2009": ("INE", "Proyección de la Población de España a Largo Plazo 2009-2049. Metodología", 2009),
    "ine-2012": ("INE", "Estimaciones de la Población Actual. Metodología", 2012),
    "ine-2013": ("INE", "Proyección de la Población de España a Corto Plazo 2013-2023. Metodología", 2013),
    "ine-2022": ("INE", "Proyecciones de Población 2022-2072. Metodología", 2022),
    "eustat-2017": ("Eustat", "Proyecciones de población 2031. Informe metodológico", 2017),
}


@dataclass(frozen=True)
class Sources:
    publication: tuple[str, str, int] | None
    """None for a method of our own."""
    loads: list[dict]
    settings: Document
    changed: Sequence[tuple[str, object, object]]
    """Each setting that is not the preset's: its key, its value and the preset's."""


def sources(subject: Subject) -> Sources:
    run = subject.run_label.run
    stored = leaves(json.loads(subject.database.value("select settings from store.runs where run_id = ?", run.run_id)))
    preset = leaves(estimate_preset(run.method) if run.kind == "estimate" else projection_preset(run.method))
    loads = subject.database.records(
        "from ref.loads semi join (from store.loads where run_id = ?) using (load_id) order by load_id", run.run_id
    )
    is_changed = {key: value != preset[key] if key in preset else bool(value) for key, value in stored.items()}
    changed = [(key, value, preset.get(key)) for key, value in stored.items() if is_changed[key]]
    return Sources(PUBLICATIONS.get(run.method), loads, stored, changed)


def setting_text(value: object, key: str) -> str:
    """A file goes by its name: a report is public, and the folders of the office's machines are not."""
    if isinstance(value, str) and key.endswith((".table", "survey")):
        value = PureWindowsPath(value).name
    return "–" if value is None else json.dumps(value, ensure_ascii=False)
