"""Running `padron compile`'s query on real databases. Each function takes a Parquet file of records, and a query on
the table `variations`, and returns the file of counts.
"""

import os
import sys

import duckdb
import psycopg

TYPES = {"BIGINT": "bigint", "INTEGER": "integer", "VARCHAR": "text", "DATE": "date"}


def count_on_postgresql(url, records, query):
    rows, counts = records.with_suffix(".csv"), records.with_name("counts.csv")
    with duckdb.connect() as source:
        table = source.read_parquet(str(records))
        columns = ", ".join(f"{name} {TYPES[str(kind)]}" for name, kind in zip(table.columns, table.types, strict=True))
        table.write_csv(str(rows))
    with psycopg.connect(url) as connection, connection.cursor() as cursor, counts.open("wb") as out:
        cursor.execute(f"drop table if exists variations; create table variations ({columns})")
        with cursor.copy("copy variations from stdin csv header") as copy, rows.open("rb") as file:
            while block := file.read(2**20):
                copy.write(block)
        cursor.execute("analyze variations")
        with cursor.copy(f"copy ({query}) to stdout csv header") as copy:
            out.writelines(copy)
    return counts


def local_spark():
    from pyspark.sql import SparkSession

    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    options = {"spark.ui.enabled": "false", "spark.sql.shuffle.partitions": "4", "spark.driver.memory": "3g"}
    return SparkSession.builder.master("local[2]").config(map=options).getOrCreate()


def count_on_spark(spark, records, query):
    spark.read.parquet(str(records)).createOrReplaceTempView("variations")
    spark.sql(query).coalesce(1).write.mode("overwrite").parquet(str(records.with_name("counts")))
    (counts,) = records.with_name("counts").glob("*.parquet")
    return counts
