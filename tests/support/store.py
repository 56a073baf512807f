"""A warehouse as the tests use it: data frames in through the public functions, and out through plain DuckDB."""

import shutil
from itertools import count
from pathlib import Path

import duckdb
from padron import pipeline

_numbers, _writer = count(), duckdb.connect()


class Store:
    def __init__(self, path):
        self.path = Path(path)

    def held_open(self):
        """Opening the file takes longer than most queries, and other connections share this one's."""
        return duckdb.connect(self.path, read_only=True)

    def copy(self, folder):
        return Store(shutil.copy(self.path, Path(folder) / "copy.duckdb"))

    def write(self, kind, frame):
        path = self.path.with_name(f"{kind}_{next(_numbers)}.parquet")
        _writer.from_df(frame).write_parquet(str(path))
        return path

    def load(self, **frames):
        for kind, frame in frames.items():
            self.notes = pipeline.load(kind, self.write(kind, frame), db=self.path)[0].notes
        return self

    def estimate(self, quarter="2012Q3", **options):
        return pipeline.estimate(quarter, db=self.path, **options)

    def project(self, method="ine-2013", base_year=2012, tables=None, **settings):
        """`tables` are data frames by component. In a setting's name, two underscores stand for a dot."""
        settings = {key.replace("__", "."): value for key, value in settings.items()}
        for component, frame in (tables or {}).items():
            settings |= {f"{component}.model": "table", f"{component}.table": str(self.write(component, frame))}
        return pipeline.project(method, base_year=base_year, settings=settings, db=self.path)

    def frame(self, query, **variables):
        """The query's result on a plain read-only connection, with these variables set."""
        with duckdb.connect(self.path, read_only=True) as connection:
            for name, value in variables.items():
                connection.execute(f"set variable {name} = ?", [value])
            return connection.execute(query).df()

    def value(self, query, **variables):
        return self.frame(query, **variables).iloc[0, 0]

    def data(self):
        """As `contents`, without the kept rows, which are no command's own work."""
        return {
            name: rows for name, rows in self.contents().items() if not name.startswith(("kept_rows.", "meta.kept"))
        }

    def contents(self):
        """The number of rows in every table."""
        with self.held_open() as connection:
            names = connection.execute("select schema_name || '.' || table_name from duckdb_tables()").fetchall()
            counts = " union all ".join(f"select '{name}', count(*) from {name}" for (name,) in names)
            return dict(connection.execute(counts).fetchall())
