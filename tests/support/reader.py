"""Loading one file to see what it gives, without keeping it."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from padron.pipeline import LoadOptions
from padron.pipeline.loading.command import Request, load_file
from padron.pipeline.loading.kinds import KINDS
from padron.pipeline.reading.formats.data_frames import DataFrameTable


@dataclass
class Result:
    rows: pd.DataFrame
    controls: pd.DataFrame
    notes: str
    totals: dict
    counted: pd.DataFrame

    def by(self, *keys):
        """The sum of the figures for each combination of these columns."""
        value = next(name for name in ("population", "births", "deaths", "migrants", "qx") if name in self.rows)
        return self.rows.groupby(list(keys) if len(keys) > 1 else keys[0])[value].sum().to_dict()


class Reader:
    def __init__(self, database, folder):
        self.database, self.folder = database, folder

    def save(self, content, name="table"):
        if isinstance(content, Path | DataFrameTable):
            return content
        content = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def __call__(self, kind, content, name="table", **options):
        """`content` is a path or a read frame, or text, bytes or a frame to save. `layout` and `crosswalk` are text."""
        options |= {key: self.save(options[key], key) for key in options.keys() & {"layout", "crosswalk"}}
        request = Request(KINDS[kind], self.save(content, name), LoadOptions(**options))
        connection = self.database.connection
        connection.begin()
        try:
            (load,) = load_file(self.database, request, self.folder, [])
            rows, controls, counted = (
                connection.execute(f"select * exclude (load_id, source_row) from raw.{table} where load_id > 0").df()
                for table in (kind, "controls", "counted_events")
            )
        finally:
            connection.rollback()
        return Result(rows, controls, "\n".join(load.notes), load.totals, counted)
