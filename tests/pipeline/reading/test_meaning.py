"""What a table's labels and figures are taken to mean."""

import pytest
import writers
from land import flat_population, grid
from padron.pipeline import PadronError
from small_files import BIRTHS, DEATHS, PAIR, PAIRS, births


@pytest.mark.parametrize(
    ("heading", "labels", "expected"),
    [
        ("Provincias", ["1", "02"], ["01", "02"]),
        ("Comunidades autónomas", ["1", "02"], ["ES-AN", "ES-AR"]),
        ("Territorio", ["1", "45"], ["01", "45"]),
        ("Territorio", ["Madrid", "Galicia"], ["ES-MD", "ES-GA"]),
        ("Territorio", ["Madrid", "Lugo"], ["28", "27"]),
        ("Territorio", ["01 Andalucía", "01 Araba/Álava", "06 Cantabria"], ["ES-AN", "01", "ES-CB"]),
        (
            "Zona",
            ["LA CORUÑA", "Gerona", "Las Palmas", "Vizcaya", "Alacant / Alicante"],
            ["15", "17", "35", "48", "03"],
        ),
        ("Zona", ["Rioja (La)", "Illes Balears", "Castello", "Orense", "ES618"], ["26", "07", "12", "32", "41"]),
    ],
)
def test_regions_are_known_by_their_codes_names_and_neighbours(read, heading, labels, expected):
    rows = "".join(f"2011;{label};30;{number}\n" for number, label in enumerate(labels, start=1))
    found = read("births", f"Año;{heading};Edad de la madre;Total\n{rows}").by("region")
    assert found == {region: number for number, region in enumerate(expected, start=1)}


def test_a_code_that_is_not_its_names_is_refused(read):
    with pytest.raises(PadronError, match="is '08 Madrid'"):
        read("births", BIRTHS + "2011;08 Madrid;30;5\n")


def test_regions_may_be_in_several_columns(read):
    levels = "Total Nacional;Comunidades y Ciudades Autónomas;Provincias;Edad de la madre;Periodo;Total\n"
    levels += "Total Nacional;11 Extremadura;;30;2011;5\n"
    levels += "Total Nacional;11 Extremadura;06 Badajoz;30;2011;2\nTotal Nacional;11 Extremadura;10 Cáceres;30;2011;3\n"
    named = "CPRO;Provincia;Edad de la madre;Periodo;Total\n6;Badajoz;30;2011;2\n10;Cáceres;30;2011;3\n"
    assert read("births", levels).by("region") == read("births", named).by("region") == {"06": 2, "10": 3}


def test_a_matrixs_corner_may_name_its_axes(read):
    assert read("migration", "Destino \\ Origen" + PAIRS, **PAIR).by("destination") == {"28": 7, "45": 3}
    with pytest.raises(PadronError, match="does not say which is the origin"):
        read("migration", "Origen y destino" + PAIRS, **PAIR)


def test_a_corner_of_two_lines_names_the_columns_and_then_the_rows(read):
    text = "Provincia de origen;Madrid;Toledo\nProvincia de destino;;\nMadrid;;7\nToledo;3;\n"
    assert read("migration", text, **PAIR).by("origin", "destination") == {("45", "28"): 7, ("28", "45"): 3}


def test_the_total_of_some_regions_is_their_subtotal_and_not_the_territory(read):
    assert read("births", BIRTHS + "2011;Total;30;9\n2011;Lugo;30;2\n2011;Soria;30;7\n").by("region") == {
        "27": 2,
        "42": 7,
    }


def test_a_pivot_tables_subtotals_are_checked_and_dropped(read):
    rows = [["Provincia", "Edad de la madre", "Nacimientos"], ["Lugo", 30, 1], [None, 31, 2], [None, 32, 3]]
    rows += [
        ["Total Lugo", None, 6],
        ["Soria", 30, 4],
        [None, 31, 5],
        ["Total Soria", None, 9],
        ["Total general", None, 15],
    ]
    found = read("births", writers.xlsx(rows), fill={"year": "2011"})
    assert (found.by("region"), len(found.rows), len(found.controls)) == ({"27": 6, "42": 9}, 5, 0)


@pytest.mark.parametrize(
    ("title", "period", "footer", "expected"),
    [
        ("Población a 1 de julio\n", "2022", "", {"2022-07-01": 5}),
        ("Población a 31 de diciembre\n", "2022", "", {"2023-01-01": 5}),
        ("", "01-ene-22", "", {"2022-01-01": 5}),
        ("", "2022", "Unidades: miles de personas\n", {"2022-01-01": 5000}),
    ],
)
def test_a_stocks_day_and_scale_may_be_in_its_title_or_footer(read, title, period, footer, expected):
    assert read("population", f"{title}Periodo;Sexo;Total\n{period};Mujeres;5\n{footer}").totals == expected


def test_rates_for_only_some_ages_give_no_births(read):
    with pytest.raises(PadronError, match="lack some of the ages from 20 to 44"):
        read("births", "Año;Edad;Tasa\n2011;20-24;30,5\n2011;25-29;70,5\n")


def test_a_title_gives_the_flow_and_the_scale(read):
    found = read("migration", "Emigración al extranjero\nUnidades: miles\nProvincia;Total\nMadrid;1,5\n", **PAIR)
    assert found.by("origin", "destination") == {("28", "abroad"): 1500}
    assert read("births", births(2), unit="thousands").totals == {"2011": 2000}


def test_overlapping_groups_and_totals_are_counted_once(read):
    ages = {"84": 5, "85": 4, "86-95": 3, "100": 2, "101": 1, "105+": 1, "100 y más": 4, "85+": 11, "Total": 16}
    rows = [
        (sex, age, count * times) for sex, times in (("M", 1), ("F", 2), ("Total", 3)) for age, count in ages.items()
    ]
    text = DEATHS + "".join(f"2011,{region},{row[0]},{row[1]},{row[2]}\n" for region in ("28", "ES-MD") for row in rows)
    found = read("deaths", text)
    assert found.by("region", "sex") == pytest.approx({("28", "M"): 16, ("28", "F"): 32})
    assert found.by("age")[100] == 12
    assert "total(s) match their parts" in found.notes


def test_a_small_mismatch_is_reported_and_the_parts_are_loaded(read):
    found = read("births", births(5000, 6000) + "2011;Madrid;Total;11020\n")
    assert found.by("year") == {2011: 11000}
    assert "1 of 1 total(s) do not match" in found.notes
    assert "line 4: the total for" in found.notes


def test_subtotals_of_several_axes_at_once_are_checked_and_dropped(read):
    rows = "2011,01,M,3,1\n2011,01,F,4,2\n2011,01,Total,Total,3\n2011,02,M,3,40\n2011,02,Total,,40\nTotal,,,,{}\n"
    found = read("deaths", DEATHS + rows.format(43))
    assert (found.by("region"), len(found.controls)) == ({"01": 3, "02": 40}, 0)
    with pytest.raises(PadronError, match=r"line 7: .* is 50, and its parts add up to 43"):
        read("deaths", DEATHS + rows.format(50))


def test_an_area_stays_beside_regions_that_are_only_part_of_it(read):
    found = read("deaths", DEATHS + "2011,ES,M,3,100\n2011,ES,M,4,5\n2011,28,M,3,10\n2011,abroad,M,3,2\n")
    assert found.by("region", "age") == {("ES", 3): 98, ("ES", 4): 5, ("28", 3): 10}
    assert found.controls[["region", "value"]].to_numpy().tolist() == [["abroad", 2]]


def test_an_area_keeps_all_its_ages_where_its_regions_have_fewer(read):
    whole = flat_population(["2012-01-01"], ["ES-EX"], 2)
    parts = flat_population(["2012-01-01"], ["06", "10"], 1).astype(object)
    parts.loc[parts.age >= 85, "population"] = ".."
    open_age = grid(date=["2012-01-01"], region=["06", "10"], sex=["M", "F"], age=["85+"], population=[16])
    text = "".join(rows.to_csv(index=False, header=rows is whole) for rows in (whole, parts, open_age))
    assert read("population", text).by("region") == pytest.approx({"ES-EX": 404, "06": 202, "10": 202})


@pytest.mark.parametrize(
    ("rows", "expected", "derived"),
    [
        ("2011,01,M,3,..\n2011,01,F,3,2\n2011,01,Total,3,7\n", {"M": 5, "F": 2}, 1),
        ("2011,01,M,3,5\n2011,01,Total,3,7\n", {"M": 5, "F": 2}, 1),
        ("2011,01,M,3,..\n2011,01,F,3,2\n2011,01,Total,3,2\n", {"M": 0, "F": 2}, 0),
    ],
)
def test_a_total_tells_its_one_missing_part(read, rows, expected, derived):
    found = read("deaths", DEATHS + rows)
    assert found.by("sex") == expected
    assert (found.rows.derivation == "remainder").sum() == derived


def test_a_total_does_not_tell_two_missing_parts(read):
    with pytest.raises(PadronError, match=r"line 3: .* is missing, and no total tells it \(2 such"):
        read("births", births(500, "..", "-") + "2011;Madrid;Total;501\n")


def test_a_region_with_no_figures_is_not_taken_as_zero_but_a_period_with_none_is_left_out(read):
    with pytest.raises(PadronError, match="region Toledo, age 30 is missing"):
        read("births", births(5) + "2011;Toledo;30;..\n")
    found = read("births", births(5) + "2012;Madrid;30;..\n")
    assert found.by("year") == {2011: 5}
    assert "no figures for 2012" in found.notes


UNKNOWN = DEATHS + "2011,01,M,3,30\n2011,01,M,4,10\n2011,01,M,No consta,8\n2011,02,M,4,12\n2011,Unknown,M,4,11\n"


def test_the_unknown_are_shared_out_like_the_known_or_set_aside(read):
    shared, aside = read("deaths", UNKNOWN), read("deaths", UNKNOWN, unknown="aside")
    # The 11 of no region go 10 to 12; then region 01 has 30 and 15 by age.
    assert shared.by("region", "age") == pytest.approx({("01", 3): 30 + 16 / 3, ("01", 4): 15 + 8 / 3, ("02", 4): 18})
    assert set(shared.rows.derivation) == {"shared"}
    assert "8 of unknown age are shared out" in shared.notes
    assert aside.by("year") == {2011: 52}
    assert "11 of unknown region are set aside" in aside.notes


def test_countries_and_their_groups_become_national_and_foreign(read):
    counts = {"Total": 30, "Española": 10, "UE27_2020 sin España": 9, "Francia": 5, "Otro país de la Unión Europea": 4}
    counts |= {"De Africa": 11, "Marruecos": 6}
    text = "Nacionalidad;Total\n" + "".join(f"{label};{count}\n" for label, count in counts.items())
    assert read("migration", text, flow="immigration", **PAIR).by("nationality") == {"national": 10, "foreign": 20}
    with pytest.raises(PadronError, match=r"UE27_2020 sin España.* is 9, and its parts add up to 29"):
        read("migration", text.replace("Francia;5", "Francia;25"), flow="immigration", **PAIR)


def test_an_axis_that_the_kind_lacks_gives_its_total_or_its_sum(read):
    text = "Año;Edad de la madre;{0};Total\n2011;30;{1};5\n2011;30;{2};7\n"
    assert read("births", text.format("Estado civil", "Casadas", "Total")).totals == {"2011": 7}
    assert read("births", text.format("Nacionalidad", "Española", "Extranjera")).totals == {"2011": 12}


def test_half_years_are_added_to_whole_years_only(read):
    text = "Periodo;Sexo;Edad;Total\n2019S1;Mujeres;30;5\n2019S2;Mujeres;30;6\n2020S1;Mujeres;30;7\n"
    found = read("migration", text, flow="immigration")
    assert found.by("year") == {2019: 11}
    assert "only a part of 2020" in found.notes


def test_a_table_by_year_of_birth_is_split_between_its_lexis_triangles(read):
    found = read("deaths", "Año;Sexo;Generación;Total\n2011;Mujeres;1931;8\n2011;Mujeres;2011;3\n")
    assert found.by("age", "birth_year") == {(79, 1931): 4, (80, 1931): 4, (0, 2011): 3}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("year,sex,deaths\n2011,M,5\n", "not by age"),
        ("year,age,deaths\n2011,3,5\n", "not by sex"),
        ("year,sex,age,deaths\n2011,M,0-15,2\n2011,M,16+,3\n", "groups of over 10 years"),
        ("year,region,sex,age,deaths\n2011,01,M,3,2\n2011,02,M,Total,3\n", "not by age, as in line 3"),
    ],
)
def test_a_table_too_coarse_for_the_model_is_kept_as_control_totals(read, text, reason):
    found = read("deaths", text)
    assert (len(found.rows), found.controls.value.sum()) == (0, 5)
    assert reason in found.notes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"labels": {"Madird": "28"}}, "--label names 'Madird'"),
        ({"columns": {"Zona": "region"}}, "--column names 'Zona'"),
        ({"columns": {"Provincia": "place"}}, "says Provincia holds 'place'"),
        ({"where": {"Zona": "x"}}, "Its columns are: Año, Provincia"),
        ({"where": {"Provincia": "Lugo"}}, "no row has 'Lugo'"),
        ({"fill": {"year": "2012"}}, "the file has that column"),
        ({"crosswalk": "retired,region\n28,45\n"}, "28 is a region in force"),
        ({"crosswalk": "retired,region\n53,51\n53,52\n"}, "shares of 53 do not add up to 1"),
    ],
)
def test_an_option_that_fits_nothing_in_the_file_is_refused(read, options, message):
    with pytest.raises(PadronError, match=message):
        read("births", births(5), **options)
