"""What the typed rows of `incoming` must obey, one by one and together."""

from ...projector.axes import OPEN_AGE
from ...warehouse.database import Database
from ..errors import InputError
from ..reading.formats.table import Table
from .kinds import REGIONS_WITH_AREAS, Kind
from .records import others


def validate(database: Database, kind: Kind, table: Table) -> None:
    _refuse_broken_rules(database, kind, table)
    if not kind.is_statistical:
        _refuse_duplicates(database, kind, table)
    if kind.is_dense:
        _refuse_missing_cells(database, kind, table)
    if kind.name == "regions":
        _refuse_broken_hierarchy(database, table)
        _refuse_stranded_data(database, table)


def _described(names: list[str], values: tuple[object, ...]) -> str:
    return ", ".join(f"{name} {value}" for name, value in zip(names, values, strict=True) if value is not None)


def _refuse_broken_rules(database: Database, kind: Kind, table: Table) -> None:
    for rule in kind.rules:
        count, row = database.rows(f"select count(*), min(source_row) from numbered where {rule.fault}")[0]
        if count:
            values = database.value("select numbered from numbered where source_row = ?", row)
            raise InputError(f"{table.name}, {table.locate(row)}: {rule.message.format(**values)}{others(count)}")


def _refuse_duplicates(database: Database, kind: Kind, table: Table) -> None:
    key = ", ".join(kind.key)
    if _are_surely_distinct(database, key):
        return
    found = database.row(
        f"select min(source_row, 2), {key} from numbered group by all having count(*) > 1 order by 1 limit 1"
    )
    if found:
        first, second = found[0]
        remedy = "Give each record its own id" if kind.name == "variations" else "Add them up or remove one"
        raise InputError(
            f"{table.name}, {table.locate(second)}: a duplicate of {table.locate(first)} "
            f"({_described(kind.key, found[1:])}). {remedy}."
        )


def _are_surely_distinct(database: Database, key: str) -> bool:
    """Distinct serial numbers or hashes prove distinct keys, at a fraction of the cost of grouping by the keys."""
    if key == "record_id" and database.value("select try_cast(record_id as bigint) from incoming limit 1") is not None:
        serials = "(select try_cast(record_id as bigint) as serial from incoming)"
        low, high, count = database.rows(f"select min(serial), max(serial), count(*) from {serials}")[0]
        marked = f"select bit_count(bitstring_agg(serial, {low}, {high})) from {serials}"
        if high - low < min(64 * count, 10**9) and database.value(marked) == count:
            return True
    return database.value(f"select count(distinct hash({key})) = count(*) from incoming")


def _refuse_missing_cells(database: Database, kind: Kind, table: Table) -> None:
    block = ", ".join(kind.block)
    birthplace = "birthplace" if "birthplace" in kind.key else "null"
    found = database.row(
        f"""
        with cells as (select {block}, sex, age, coalesce({birthplace}, '') as part from incoming),
        expected as (
            from (
                select {block}, unnest(if(max(part) = '', [''], ['native', 'foreign'])) as part
                from cells group by {block}
            )
            cross join (values ('M'), ('F')) as sexes (sex)
            cross join range({OPEN_AGE + 1}) as ages (age)
        )
        select count(*) over (), {block}, sex, age, nullif(part, '')
        from expected anti join cells using ({block}, sex, age, part)
        order by all limit 1
        """
    )
    if found:
        cell = _described([*kind.block, "sex", "age", "birthplace"], found[1:])
        raise InputError(
            f"{table.name} is missing {found[0]:,} row(s), the first for {cell}. "
            f"A {kind.name} table needs both sexes and every age from 0 to {OPEN_AGE}, even where the value is 0."
        )


def _refuse_broken_hierarchy(database: Database, table: Table) -> None:
    roots = database.values("select region from incoming where parent is null order by all")
    if len(roots) != 1:
        raise InputError(
            f"{table.name} has {len(roots)} regions with no parent{': ' if roots else ''}{', '.join(roots[:10])}. "
            "Exactly one, the whole territory, must have a blank parent."
        )
    unreached = database.values(
        f"select region from incoming anti join ({REGIONS_WITH_AREAS}) using (region) order by all limit 10"
    )
    if unreached:
        raise InputError(f"{table.name}: the parents of {', '.join(unreached)} go round in a circle. Correct them.")


def stranded_regions(database: Database, hierarchy: str) -> list[str]:
    """People under a code that the hierarchy lacks or subdivides would drop out of every figure."""
    return database.values(
        f"""
        with used as (
            select load_id, region, false as must_be_finest from raw.coverage
            union select load_id, destination, false from raw.migration
            union select load_id, unnest([region, origin, destination]), false from raw.controls
            union select load_id, unnest([region, origin, destination]), false from raw.counted_events
            union select load_id, origin, true from raw.variations
            union select load_id, destination, true from raw.variations
            union select load_id, unnest([region, origin, destination]), true from raw.counts
        )
        select distinct region from used semi join staging.loads using (load_id)
        where region != 'abroad' and (
            region not in (select region from {hierarchy})
            or must_be_finest and region in (select parent from {hierarchy} where parent is not null)
        )
        order by all
        """
    )


def _refuse_stranded_data(database: Database, table: Table) -> None:
    stranded = stranded_regions(database, "incoming")
    if stranded:
        raise InputError(
            f"{table.name} drops or subdivides {len(stranded)} region(s) with loaded data, such as "
            f"{', '.join(stranded[:5])}. Keep them as they are, or load this territory into a new warehouse (--db)."
        )
