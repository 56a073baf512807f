"""Loading the data frames that notebooks hold."""

import re
from datetime import date
from decimal import Decimal

import land
import numpy as np
import pandas as pd
import pytest
from padron import pipeline
from padron.pipeline import LoadOptions, PadronError
from padron.pipeline.reading.formats.data_frames import read_frame

KEYS = ["year", "region", "sex", "age"]
DEATHS = land.grid(year=[2011, 2012], region=["01", "28"], sex=["F", "M"], age=range(101))
DEATHS["deaths"] = np.random.default_rng(1).uniform(1, 9, len(DEATHS))
SERIES = DEATHS.set_index(KEYS).deaths
DATES = ["event_date", "received_date", "birth_date"]


@pytest.fixture
def given(read):
    return lambda kind, frame, **options: read(kind, read_frame(frame, "DataFrame"), **options)


def assert_same_deaths(rows):
    found = rows.astype({"region": str, "sex": str}).sort_values(KEYS)
    assert found[[*KEYS, "deaths"]].to_numpy().tolist() == DEATHS.to_numpy().tolist()


SHAPES = {
    "tidy": lambda: DEATHS,
    "shuffled": lambda: DEATHS.sample(frac=1, random_state=1),
    "named index": lambda: DEATHS.set_index("age"),
    "index of several levels": lambda: DEATHS.set_index(KEYS),
    "index that is also a column": lambda: DEATHS.set_index(["year", "age"], drop=False),
    "index with no name": lambda: DEATHS.set_index("sex").rename_axis(None),
    "concatenated": lambda: pd.concat(
        {year: rows.drop(columns="year") for year, rows in DEATHS.groupby("year")}, names=["year", None]
    ),
    "series": lambda: SERIES,
    "series with no name": lambda: SERIES.rename(None),
    **{f"wide by {key}": lambda key=key: SERIES.unstack(key) for key in KEYS},
    "wide by numbered regions": lambda: SERIES.rename(int, level="region").unstack("region"),
    "wide with its index reset": lambda: SERIES.unstack("age").reset_index(),
    "wide with no name": lambda: SERIES.unstack("year").rename_axis(columns=None),
    "wide by two levels": lambda: SERIES.unstack(["sex", "age"]),
    "wide by two levels, reset": lambda: SERIES.unstack(["year", "sex"]).reset_index(),
    "wide under the figures' name": lambda: DEATHS.pivot(index=KEYS[:3], columns="age"),
    "wide with margins": lambda: DEATHS.pivot_table("deaths", KEYS[:3], "age", "sum").assign(
        Total=lambda rows: rows.sum(axis="columns")
    ),
    "categoricals": lambda: DEATHS.astype("category"),
    "nullable": lambda: DEATHS.convert_dtypes(),
    "objects": lambda: DEATHS.astype(object),
    "decimals": lambda: DEATHS.assign(deaths=DEATHS.deaths.map(Decimal)),
    "texts": lambda: DEATHS.assign(deaths=DEATHS.deaths.map(repr), age=DEATHS.age.astype(str)),
    "numbers among texts": lambda: DEATHS.assign(deaths=[str(DEATHS.deaths[0]), *DEATHS.deaths[1:]]),
    "sparse": lambda: DEATHS.astype({"deaths": "Sparse[float]"}),
    "whole regions": lambda: DEATHS.astype({"region": int}),
    "floats for codes": lambda: DEATHS.astype(dict.fromkeys(["year", "region", "age"], float)),
    "periods": lambda: DEATHS.assign(year=pd.PeriodIndex(DEATHS.year.astype(str), freq="Y")),
    "blank rows and columns": lambda: DEATHS.reindex(range(-2, len(DEATHS) + 2)).assign(remark=None),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_and_dtype_gives_the_same_rows_to_the_last_bit(given, shape):
    frame = SHAPES[shape]()
    before = frame.copy()
    assert_same_deaths(given("deaths", frame).rows)
    assert frame.equals(before)


@pytest.mark.parametrize("kind", ["population", "births", "deaths", "migration", "variations", "regions"])
def test_a_frame_gives_what_its_file_does(store, tables, tmp_path, kind):
    store.load(**{} if kind == "regions" else {"regions": tables["regions"]})
    other = store.copy(tmp_path).load(**{kind: tables[kind]})
    assert pipeline.load(kind, tables[kind], db=store.path)[0].notes == other.notes
    pd.testing.assert_frame_equal(*(each.frame(f"from raw.{kind} order by all") for each in (store, other)))


@pytest.mark.parametrize(
    "day",
    [
        pd.Timestamp("2012-01-01"),
        pd.Timestamp("2012-01-01 00:30", tz="Europe/Madrid"),
        pd.Period("2012-01-01"),
        date(2012, 1, 1),
    ],
    ids=repr,
)
def test_a_stocks_date_may_be_of_any_type_in_the_rows_or_over_the_columns(given, day):
    stock = land.flat_population([day], ["01"])
    for frame in (stock, stock.pivot(index=["region", "sex", "age"], columns="date", values="population")):
        assert given("population", frame).by("date") == {pd.Timestamp("2012-01-01"): 202_000}


@pytest.mark.parametrize(("bins", "right"), [([*range(0, 90, 5), np.inf], False), ([*range(-1, 89, 5), np.inf], True)])
def test_the_bins_of_cut_are_age_groups(given, bins, right):
    groups = DEATHS.groupby([*KEYS[:3], pd.cut(DEATHS.age, bins, right=right)], observed=True).deaths.sum()
    rows = given("deaths", groups).rows
    for ages in ("age < 5", "5 <= age < 10", "age >= 85"):
        assert rows.query(ages).deaths.sum() == pytest.approx(DEATHS.query(ages).deaths.sum())


def test_records_keep_their_ids_and_days_whatever_holds_them(given):
    records = land.records({"count": 3})
    expected = given("variations", records.assign(record_id=["1", "2", str(2**62 + 1)])).rows
    changed = records.assign(
        record_id=[1, 2, 2**62 + 1],
        destination=1.0,
        tags=[["a"], {}, None],
        **{name: pd.to_datetime(records[name]).dt.tz_localize("Europe/Madrid") for name in DATES},
    )
    found = given("variations", changed.set_index("record_id"))
    pd.testing.assert_frame_equal(found.rows, expected)
    assert "event_date are read as days in Europe/Madrid" in found.notes
    assert "not loaded: tags" in found.notes


def test_a_missing_figure_needs_the_same_option_as_in_a_file(given):
    frame = DEATHS.assign(deaths=DEATHS.deaths.mask(DEATHS.index == 7))
    with pytest.raises(PadronError, match=r"index 7\b.*--missing"):
        given("deaths", frame)
    assert given("deaths", frame, missing="zero").rows.deaths.sum() == pytest.approx(frame.deaths.sum())


def test_options_name_headings_that_are_not_text(given):
    columns = {str(number): role for number, role in enumerate([*KEYS, "value"])}
    assert_same_deaths(given("deaths", pd.DataFrame(DEATHS.to_numpy()), columns=columns).rows)


def test_a_float_is_never_taken_for_thousands(given):
    table = land.grid(family=["west"], sex=["M"], level=[70], age=range(101)).assign(alive=1.234, Lx=1.125)
    assert set(given("model_life_table", table, columns={"alive": "lx"}).rows.lx) == {1.234}


def with_cell(frame, row, column, value):
    frame = frame.astype({column: object})
    frame.iloc[row, frame.columns.get_loc(column)] = value
    return frame


REFUSALS = {
    r"^DataFrame, index 5: .* is -2, which is negative": lambda: with_cell(DEATHS, 5, "deaths", -2),
    r"index 505 \(position 101\): .*'Atlantis'": lambda: with_cell(DEATHS[404:], 101, "region", "Atlantis"),
    r"index 3 \(position 5\): the figure is 'many'": lambda: with_cell(
        DEATHS.reindex(range(-2, len(DEATHS))), 5, "deaths", "many"
    ),
    r"index \(2011, 01, M\) \(position 1\): .*age 7.* is -1": lambda: with_cell(SERIES.unstack("age"), 1, 7, -1),
    r"'2010-04-01 to 2010-06-30'": lambda: DEATHS[:404].assign(year=pd.Period("2011Q1", "Q-MAR")),
    "the column deaths twice": lambda: pd.concat([DEATHS, DEATHS.deaths], axis="columns"),
    "not valid Unicode in region": lambda: with_cell(DEATHS, 5, "region", "\udcff"),
    "label is missing": lambda: SERIES.unstack("age").rename(columns={7: np.nan}),
    "DataFrame is empty. It": lambda: DEATHS[:0],
    "DataFrame is empty": pd.DataFrame,
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_is_in_the_frames_terms(given, message):
    with pytest.raises(PadronError, match=message):
        given("deaths", REFUSALS[message]())


def test_a_bad_record_is_found_by_its_index(given):
    records = land.records({"count": 3}).set_axis([10, 20, 30])
    with pytest.raises(PadronError, match=r"index 30 \(position 2\): sex is 'X'"):
        given("variations", with_cell(records, 2, "sex", "X"))
    with pytest.raises(PadronError, match=r"index 30 \(position 2\): a duplicate of index 10 \(position 0\)"):
        given("variations", records.assign(record_id=[1, 2, 1]))


def test_the_checksum_is_of_the_content():
    def checksum(frame):
        return read_frame(frame, "DataFrame").checksum()

    same = ["tidy", "index of several levels", "series", "categoricals", "nullable", "objects"]
    assert {checksum(SHAPES[name]()) for name in same} == {checksum(DEATHS.set_axis(DEATHS.index + 1))}
    changes = [
        with_cell(DEATHS, 800, "deaths", np.nextafter(DEATHS.deaths[800], 10)),
        with_cell(DEATHS, 800, "age", None),
        with_cell(DEATHS, 800, "sex", "F"),
        DEATHS.replace({"region": {"28": "08"}}),
        DEATHS.rename(columns={"age": "birth_year"}),
    ]
    assert len({checksum(frame) for frame in (DEATHS, *changes)}) == 1 + len(changes)


def test_frames_and_files_load_together_and_once(store):
    first, second = DEATHS[:404], DEATHS[404:]
    inputs = (first, store.write("deaths", second), first.drop(columns="year").assign(year=2010))
    empty = store.contents()
    assert [load.row_count for load in pipeline.load("deaths", *inputs, dry_run=True, db=store.path)] == [404] * 3
    with pytest.raises(PadronError, match=r"DataFrame \(input 2\), index 404 \(position 0\)"):
        pipeline.load("deaths", first, with_cell(second, 0, "deaths", -1), db=store.path)
    assert store.contents() == empty
    pipeline.load("deaths", *inputs, db=store.path)
    names = [load.file_name for load in pipeline.loads(db=store.path)][-3:]
    assert [bool(re.fullmatch("DataFrame [0-9a-f]{8}", name)) for name in names] == [True, False, True]
    with pytest.raises(PadronError, match=f"already loaded: it has the same content as {names[0]}"):
        pipeline.load("deaths", first.copy(), db=store.path)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("deaths", [DEATHS]), None, r"given list\. Give each by itself"),
        (("deaths", DEATHS, None), None, r"given NoneType \(input 2\)"),
        (("deaths", DEATHS.to_numpy()), None, "given ndarray"),
        ((DEATHS, "deaths"), None, "Name the kind first"),
        (("deaths", DEATHS), LoadOptions(encoding="utf-8"), "--encoding does not apply to a DataFrame"),
    ],
)
def test_what_cannot_be_loaded_is_refused_before_a_warehouse_is_made(tmp_path, arguments, options, message):
    with pytest.raises(PadronError, match=message):
        pipeline.load(*arguments, options=options)
    assert list(tmp_path.iterdir()) == []
