"""A table of deaths by region, sex, age and year, written in each format without the product's code."""

import csv
import gzip
import io
import json
import zipfile
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import xlwt

PROVINCES = {"01": "Araba/Álava", "05": "Ávila", "15": "Coruña, A", "28": "Madrid", "46": "Valencia/València"}
NUTS = {"01": "ES211", "05": "ES411", "15": "ES111", "28": "ES300", "46": "ES523"}
SEXES = {"M": "Hombres", "F": "Mujeres"}


@dataclass
class Cube:
    regions: list
    ages: list
    years: list
    values: np.ndarray
    """`(region, sex, age, year)`."""

    def cells(self):
        keys = product(self.regions, SEXES, self.ages, self.years)
        return dict(zip(keys, self.values.ravel().tolist(), strict=True))

    def labels(self):
        """In Spanish, with a total first on the axes of sex and age."""
        ages = ["100 y más años" if age == 100 else f"{age} año{'s' * (age != 1)}" for age in self.ages]
        regions = [f"{code} {PROVINCES[code]}" for code in self.regions]
        return regions, ["Ambos sexos", *SEXES.values()], ["Todas las edades", *ages], list(map(str, self.years))

    def with_totals(self):
        values = np.concatenate([self.values.sum(axis=1, keepdims=True), self.values], axis=1)
        return np.concatenate([values.sum(axis=2, keepdims=True), values], axis=2)


def spanish(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def delimited(rows, delimiter=";", encoding="utf-8-sig"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def long_rows(cube, number=spanish):
    cells = zip(product(*cube.labels()), cube.with_totals().ravel().tolist(), strict=True)
    return [["Provincias", "Sexo", "Edad", "Periodo", "Total"], *([*labels, number(value)] for labels, value in cells)]


def nested_rows(cube, number=float, indent="    "):
    """As INE's site saves a table: titles, a header of years, and indented labels."""
    regions, sexes, ages, years = cube.labels()
    rows, values = [["Defunciones"], ["Unidades: Personas"], [], [" ", *years]], cube.with_totals()
    for r, region in enumerate(regions):
        rows.append([region])
        for s, sex in enumerate(sexes):
            rows.append([indent + sex])
            rows += [[2 * indent + age, *map(number, values[r, s, a])] for a, age in enumerate(ages)]
    return [*rows, [], ["Fuente: "], ["Instituto Nacional de Estadística"]]


def merged_rows(cube):
    """Sexes merged over years in the header, and regions merged over ages at the side."""
    regions, sexes, ages, years = cube.labels()
    values = cube.with_totals()
    rows = [["", "", *(sex if year == years[0] else "" for sex in sexes for year in years)]]
    rows.append(["Provincia", "Edad", *years * len(sexes)])
    for (r, region), (a, age) in product(enumerate(regions), enumerate(ages)):
        rows.append(["" if a else region, age, *values[r, :, a].ravel().tolist()])
    return rows


def xlsx(*sheets):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = workbook.create_sheet(f"Hoja {number + 1}") if number else workbook.active
        for row in rows:
            sheet.append(row)
    workbook.save(content)
    return content.getvalue()


def xls(rows):
    workbook, content = xlwt.Workbook(encoding="utf-8"), io.BytesIO()
    sheet = workbook.add_sheet("tabla")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    workbook.save(content)
    return content.getvalue()


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name.replace("_", "."), member)
    return content.getvalue()


def pc_axis(cube):
    names = ["Provincias", "Sexo", "Edad", "Periodo"]
    lines = ['CODEPAGE="iso-8859-15";', 'STUB="Provincias","Sexo","Edad";', 'HEADING="Periodo";']
    lines += [
        f'VALUES("{name}")=' + ",\n".join(f'"{label}"' for label in labels) + ";"
        for name, labels in zip(names, cube.labels(), strict=True)
    ]
    return "\r\n".join([*lines, "DATA=", " ".join(map(repr, cube.with_totals().ravel().tolist())), ";"]).encode(
        "latin9"
    )


def tempus(cube):
    regions, sexes, ages, years = cube.labels()
    series = [
        {
            "T3_Unidad": "Defunciones",
            "MetaData": [
                {"T3_Variable": "Provincias", "Nombre": region[3:], "Codigo": region[:2]},
                {"T3_Variable": "Sexo", "Nombre": sex},
                {"T3_Variable": "Totales de edad" if age == ages[0] else "Valores simples de edad", "Nombre": age},
            ],
            "Data": [
                {"Fecha": f"{year}-01-01T00:00:00.000+01:00", "T3_Periodo": "A", "Anyo": int(year), "Valor": value}
                for year, value in zip(years, values, strict=True)
            ],
        }
        for (region, sex, age), values in zip(
            product(regions, sexes, ages), cube.with_totals().reshape(-1, len(years)).tolist(), strict=True
        )
    ]
    return json.dumps(series, ensure_ascii=False).encode()


def eurostat(cube):
    ages = ["TOTAL", *({0: "Y_LT1", 100: "Y_GE100"}.get(age, f"Y{age}") for age in cube.ages)]
    keys = product(map(NUTS.get, cube.regions), "TMF", ages)
    rows = [["freq,unit,sex,age,geo\\TIME_PERIOD", *(f"{year} " for year in cube.years)]]
    for (region, sex, age), values in zip(keys, cube.with_totals().reshape(-1, len(cube.years)).tolist(), strict=True):
        rows.append([f"A,NR,{sex},{age},{region}", *(f"{value} {'p' * (value > 50)}" for value in values)])
    return delimited([*rows, ["A,NR,T,TOTAL,FR", *[": "] * len(cube.years)]], "\t", "ascii")


def parquet(cube):
    rows = pd.DataFrame([(*key, value) for key, value in cube.cells().items()])
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.parquet"
        duckdb.from_df(rows.set_axis(["region", "sex", "age", "year", "deaths"], axis=1)).write_parquet(str(path))
        return path.read_bytes()


WRITERS = {
    "long csv": lambda cube: delimited(long_rows(cube)),
    "long english csv": lambda cube: delimited(long_rows(cube, "{:,.2f}".format), ",", "cp1252"),
    "long tsv in utf-16": lambda cube: delimited(long_rows(cube), "\t", "utf-16"),
    "nested tsv": lambda cube: delimited(nested_rows(cube, spanish), "\t"),
    "nested csv with no indents": lambda cube: delimited(nested_rows(cube, spanish, "")),
    "merged csv": lambda cube: delimited(merged_rows(cube), ","),
    "nested xlsx": lambda cube: xlsx(nested_rows(cube)),
    "merged xlsx": lambda cube: xlsx(merged_rows(cube)),
    "nested xls": lambda cube: xls(nested_rows(cube)),
    "pc-axis": pc_axis,
    "tempus": tempus,
    "eurostat": eurostat,
    "parquet": parquet,
    "gzip": lambda cube: gzip.compress(eurostat(cube)),
    "zip": lambda cube: zipped(deaths_px=pc_axis(cube), leeme_pdf=b"%PDF"),
}
