"""Running `padron compile`'s query on real databases. A Parquet file of records becomes the table `variations`."""

import os
import shutil
import sys
from pathlib import Path

import duckdb
import psycopg
from manual import blocks

TYPES = {"BIGINT": "bigint", "INTEGER": "integer", "VARCHAR": "text", "DATE": "date", "DOUBLE": "float"}


def copy_to_postgresql(url, records):
    rows = records.with_suffix(".csv")
    with duckdb.connect() as source:
        table = source.read_parquet(str(records))
        columns = ", ".join(f"{name} {TYPES[str(kind)]}" for name, kind in zip(table.columns, table.types, strict=True))
        table.write_csv(str(rows))
    with psycopg.connect(url) as connection, connection.cursor() as cursor:
        cursor.execute(f"drop table if exists variations; create table variations ({columns})")
        with cursor.copy("copy variations from stdin csv header") as copy, rows.open("rb") as file:
            while block := file.read(2**20):
                copy.write(block)
        cursor.execute("analyze variations")


def count_on_postgresql(url, records, query):
    copy_to_postgresql(url, records)
    counts = records.with_name("counts.csv")
    with psycopg.connect(url) as connection, connection.cursor().copy(f"copy ({query}) to stdout csv header") as copy:
        counts.write_bytes(b"".join(copy))
    return counts


def local_spark():
    from pyspark.sql import SparkSession

    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    options = {"spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "4", "spark.driver.memory": "3g"}
    return SparkSession.builder.master("local[2]").config(map=options).getOrCreate()


def count_on_spark(spark, records, query):
    """By the manual's own lines."""
    spark.read.parquet(str(records)).createOrReplaceTempView("variations")
    folder = records.with_name("counts")
    shutil.rmtree(folder, ignore_errors=True)
    Path("counts.sql").write_text(query, encoding="utf-8")
    (code,) = blocks("python", "docs/cluster.md")
    exec(code.replace('"counts"', repr(str(folder))), {"spark": spark})  # Java keeps its first working folder.
    (counts,) = folder.glob("*.parquet")
    return counts
