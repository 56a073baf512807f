"""Register extracts and microdata."""

from contextlib import suppress
from datetime import date
from io import StringIO

import pandas as pd
import pytest
import writers
from hypothesis import given, settings
from hypothesis import strategies as st
from padron import pipeline
from padron.pipeline import PadronError

TIDY = """\
record_id,type,event_date,received_date,previous_date,sex,birth_date,nationality,birth_country,origin,destination
7,ACR,2012-03-05,2012-03-24,,M,1980-01-01,108,108,02,01
8,BBC,2012-03-15,2012-03-24,2011-04-01,F,1975-11-21,228,228,28,
9,ACR,2012-01-05,2012-03-24,,F,2001-06-03,128,108,abroad,08
"""
SPANISH = """Variaciones de marzo

Id;Tipo;Fecha de variación;Fecha de recepción;Fecha anterior;Sexo;Fecha de nacimiento;\
Nacionalidad;País de nacimiento;Origen;Destino
7;acr;05/03/2012;24/03/2012;;H;1 de enero de 1980;España;ES;2;Álava
 8 ;BBC ;15/03/2012;24/03/2012;01/04/2011;M;21/11/1975;Marruecos;Morocco;Madrid;
;;;;;;;;;;
9.0;ACR;05/01/2012;24/03/2012; ;M;03/06/2001;128;108;Extranjero;8

Fuente: Padrón
"""
FIXED = """\
         7ACR2012030520120324000000001198001011081080201
         8BBC2012031520120324201104016197511212282282800
         9ACR2012010520120324000000006200106031281086608
"""
DELIMITED = """7|A|CR|05032012||V|01011980|108|108|02|01
8|B|BC|15032012|01042011|M|21111975|228|228|28|
9|A|CR|05012012||M|03062001|128|108|66|08
"""
DELIMITED_LAYOUT = """
delimiter = "|"
date_format = "%d%m%Y"
[columns]
record_id = 1
type = [2, 3]
event_date = 4
previous_date = 5
sex = 6
birth_date = 7
nationality = 8
birth_country = 9
origin = 10
destination = 11
"""


def excel_rows():
    rows = pd.read_csv(StringIO(TIDY), parse_dates=["event_date", "received_date", "previous_date"])
    rows["birth_date"] = (pd.to_datetime(rows.birth_date) - pd.Timestamp("1899-12-30")).dt.days
    return [list(rows), *rows.astype(object).where(rows.notna(), None).to_numpy().tolist()]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (SPANISH.encode("cp1252"), {}),
        (writers.xlsx(excel_rows()), {}),
        (FIXED, {"layout": pipeline.template("layout")}),
        (writers.zipped(march_txt=FIXED.replace("\n", "\r\n")), {"layout": pipeline.template("layout")}),
        (DELIMITED, {"layout": DELIMITED_LAYOUT, "received": "24/03/2012"}),
        (DELIMITED, {"layout": "received_date = 2012-03-24" + DELIMITED_LAYOUT}),
        (TIDY.replace("received_date,", "").replace("2012-03-24,", ""), {"received": date(2012, 3, 24)}),
        (
            TIDY.replace(",02,", ",53,").replace("sex", "s"),
            {"crosswalk": "retired,region\n53,02\n", "columns": {"s": "sex"}},
        ),
    ],
    ids=["spanish", "excel", "fixed", "zipped", "delimited", "dated layout", "dated file", "retired"],
)
def test_an_extract_gives_the_same_records_as_the_tidy_file(read, content, options):
    pd.testing.assert_frame_equal(read("variations", content, **options).rows, read("variations", TIDY).rows)


def test_a_late_untidy_record_is_read_with_the_evidence_of_its_whole_column(read):
    header, first, *_ = TIDY.splitlines()
    lines = [first.replace("7,", f"{number},", 1) for number in range(3000)]
    found = read("variations", "\n".join([header, *lines, lines[0].replace("0,", "x,", 1).replace(",M,", ",H,")]))
    assert found.rows.sex.value_counts().to_dict() == {"F": 3000, "M": 1}


def test_records_without_ids_are_numbered_within_their_file(read):
    layout = DELIMITED_LAYOUT.replace("record_id = 1", "")
    march, april = (
        read("variations", text, layout=layout, received="2012-05-01") for text in (DELIMITED, DELIMITED * 2)
    )
    assert pd.concat([march.rows, april.rows]).record_id.nunique() == 9
    assert "no ids" in march.notes


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        (FIXED[:-3], pipeline.template("layout"), "line 3: the record has 54 characters, and a layout needs 56"),
        (FIXED.replace("20120315", "20121315"), pipeline.template("layout"), r"line 2: event_date is '20121315 \(not"),
        (DELIMITED, DELIMITED_LAYOUT, "missing the column received_date.*Add --received DATE"),
        (DELIMITED, DELIMITED_LAYOUT.replace("= 11", "= 12") + "received_date = 4", "has no column 12"),
        (FIXED, "[columns]\nsex = '9-3'", "columns.sex is at '9-3'"),
        (FIXED, "colums = 1\n[columns]\nsex = 1", "colums: Extra inputs"),
        (FIXED, "[columns", "not valid TOML"),
        (FIXED, pipeline.template("layout").replace("%Y%m%d", "%y%m%d"), "a year of four digits"),
    ],
)
def test_a_record_or_a_layout_that_does_not_fit_is_refused(read, content, layout, message):
    with pytest.raises(PadronError, match=message):
        read("variations", content, layout=layout)


def test_dates_that_could_go_either_way_need_the_users_word(read):
    text = TIDY.splitlines()[0] + "\n7,ACR,05/03/2012,06/04/2012,,M,01/01/1980,108,108,02,01\n"
    with pytest.raises(PadronError, match="--dates day-first"):
        read("variations", text)
    assert read("variations", text, dates="month-first").rows.event_date[0] == pd.Timestamp("2012-05-03")


@pytest.mark.slow
@settings(max_examples=30)
@given(st.data())
def test_a_mangled_layout_or_extract_gives_only_our_own_errors(read, data):
    texts = list(
        data.draw(
            st.sampled_from(
                [(FIXED, pipeline.template("layout")), (DELIMITED, "received_date = 2012-03-24" + DELIMITED_LAYOUT)]
            )
        )
    )
    which = data.draw(st.integers(0, 1))
    place = data.draw(st.integers(0, len(texts[which])))
    texts[which] = texts[which][:place] + data.draw(st.text("019-|'\"\n% ax", max_size=2)) + texts[which][place + 1 :]
    with suppress(PadronError):
        assert len(read("variations", texts[0], layout=texts[1]).rows) <= 4


def record(length, **fields):
    """A line with each text at its position from 1, given as `at_12="6"`."""
    line = [" "] * length
    for name, text in fields.items():
        line[int(name[3:]) - 1 : int(name[3:]) - 1 + len(text)] = text
    return "".join(line) + "\n"


@pytest.mark.parametrize(
    ("year", "death"),
    [
        (1998, lambda place, born, age: record(42, at_6=f"01{born[1:]}6", at_18=f"{place}0498", at_28=age)),
        (2008, lambda place, born, age: record(54, at_6=f"01{born}", at_14="6", at_24=f"{place}042008", at_36=age)),
        (2011, lambda place, born, age: record(87, at_6=f"01{born}6042011", at_33=place, at_44=age)),
    ],
)
def test_ines_death_records_are_counted_by_lexis_triangle(read, year, death):
    lower, upper, oldest = ((str(year - age - late), f"{age:03}") for age, late in ((80, 0), (80, 1), (104, 0)))
    text = death("05", *lower) * 3 + death("05", *upper) * 2 + death("05", *oldest) + death("66", *lower)
    found = read("deaths", text)
    assert found.by("age", "birth_year") == {(80, year - 80): 3, (80, year - 81): 2, (100, year - 104): 1}
    assert found.by("year", "month", "region", "sex") == {(year, 4, "05", "F"): 6}
    assert "1 non-resident" in found.notes
    with pytest.raises(PadronError, match="Load it as deaths, not births"):
        read("births", text)


def test_ines_birth_records_are_counted_from_either_of_their_files(read):
    # Mother's country of birth, her province and age, the child's sex, born alive, and order.
    people = [("108", "28", "31", "1", "1", "01")] * 2 + [("228", "08", "25", "6", "1", "02")]
    people += [("108", "28", "31", "1", "2", "00"), ("   ", "28", "31", "1", "1", "01")]
    positions = ("at_42", "at_45", "at_144", "at_167", "at_173", "at_181")
    fixed = "".join(record(202, at_6="032016", **dict(zip(positions, person, strict=True))) for person in people)
    names = ["MESPAR", "ANOPAR", "PAISNXM", "PROREM", "EDADM", "SEXO", "NACVN", "SORDENV"]
    named = writers.delimited([names, *(["3", "2016", *person] for person in people)], "\t")
    for content in (fixed, named, writers.zipped(md_txt=fixed, csv_tab=named, design_xlsx=b"PK")):
        found = read("births", content)
        assert found.by("year", "month", "region", "mother_age", "sex", "mother_birthplace", "birth_order") == {
            (2016, 3, "28", 31, "M", "native", 1): 3,
            (2016, 3, "08", 25, "F", "foreign", 2): 1,
        }
        assert "1 record(s) whose born_alive is not 1 are left out" in found.notes


def test_ines_residential_variations_become_migration(read):
    def move(born_in, nationality, to, origin):
        return record(37, at_1=f"6{born_in}", at_7=f"030011986{nationality}{to}", at_24=f"052016{origin}")

    text = move("66", "228", "28", "66") * 2 + move("05", "108", "66", "05") + move("66", "108", "08", "28")
    found = read("migration", text + move("05", "108", "28", "28"))
    assert found.by("origin", "destination", "birthplace", "nationality") == {
        ("abroad", "28", "foreign", "foreign"): 2,
        ("05", "abroad", "native", "national"): 1,
        ("28", "08", "foreign", "national"): 1,
    }
    assert found.by("year", "sex", "age", "birth_year") == {(2016, "F", 30, 1986): 4}
    assert "1 move(s) within a region" in found.notes
