"""From the warehouse's SQL to another database's. sqlglot does most of it; these are the steps that it leaves."""

import re
from collections.abc import Mapping

import sqlglot
from sqlglot import exp

HEX_TO_NUMBER = {
    "spark": "cast(conv(digits, 16, 10) as bigint)",
    "postgres": "cast(cast('x' || digits as bit(28)) as bigint)",
}
"""How each dialect reads the seven hexadecimal `digits` of a column."""


def parsed(query: str, macros: Mapping[str, str]) -> exp.Query:
    """DuckDB's SQL with no macros, no `group by all` and no schemas, so that a view's name can be a CTE's."""
    tree = sqlglot.parse_one(query, dialect="duckdb")
    assert isinstance(tree, exp.Query)
    for call in reversed(list(tree.find_all(exp.Dot))):
        call.replace(_expanded(macros[f"macros.{call.expression.name}"], call.expression.expressions))
    for node in list(tree.walk()):
        node.comments = None
        if isinstance(node, exp.Table):
            node.set("db", None)
        elif isinstance(node, exp.Group) and node.args.get("all") and node.parent_select:
            selects = enumerate(node.parent_select.selects, 1)
            node.replace(exp.Group(expressions=[exp.convert(n) for n, each in selects if not each.find(exp.AggFunc)]))
        elif isinstance(node, exp.DateFromParts):  # PostgreSQL's parts of a date are numeric, which it will not take.
            for part in ("year", "month"):
                node.set(part, exp.Cast(this=node.args[part], to=exp.DataType.build("integer")))
    return tree


def _expanded(definition: str, arguments: list[exp.Expr]) -> exp.Expr:
    found = re.fullmatch(r"create macro [\w.]+\((.*?)\) as\s(.*)", definition, re.DOTALL)
    assert found is not None
    given = dict(zip(found[1].split(", "), arguments, strict=True))
    body = sqlglot.parse_one(found[2], dialect="duckdb")
    return exp.paren(body.transform(lambda node: exp.paren(given[node.name]) if isinstance(node, exp.Column) else node))


def by_position(query: exp.Expr, types: Mapping[str, str]) -> exp.Query:
    """A `union all by name` as a plain one, in which every part has these columns with these types."""
    if isinstance(query, exp.Union):
        return exp.union(by_position(query.this, types), by_position(query.expression, types), distinct=False)
    assert isinstance(query, exp.Select)
    own = [name for name in types if name in query.named_selects]
    assert len(own) == len(query.selects)
    columns = [f"cast({name if name in own else 'null'} as {type_}) as {name}" for name, type_ in types.items()]
    return exp.select(*columns, dialect="duckdb").from_(query.subquery("part"))
