"""The templates of warnings and hypotheses as the source code has them, and whether the catalogue covers each."""

import ast
import re
from functools import cache
from itertools import product
from pathlib import Path

import sqlglot
from padron import sql
from padron.pipeline.outputs.language.catalogue import LIST, catalogue
from sqlglot import exp

PIPELINE = Path(__file__).parents[2] / "pipeline"
READERS_OF_USER_TABLES = ("reading/formats/*.py", "loading/records.py", "loading/columns.py")
HOLE = "\0"
"""Stands for whatever a template is filled with."""
ANY_TABLE, FRAGMENT = "any table", "fragment"


def in_source():
    """`(where, table, template)` of each."""
    found = [(model.name, *each) for model in sql.models() if model.severity == "warning" for each in in_sql(model.sql)]
    readers = {path for pattern in READERS_OF_USER_TABLES for path in PIPELINE.glob(pattern)}
    for path in sorted(PIPELINE.glob("**/*.py")):
        templates = in_python(path.read_text(encoding="utf-8"), reads_user_tables=path in readers)
        found += [(path.relative_to(PIPELINE).as_posix(), *each) for each in templates]
    return found


def in_sql(query):
    """Each `message`, each `format` inside one, and as fragments all other strings with a space and a word."""
    tree = sqlglot.parse_one(query, "duckdb")
    messages = [alias.this for alias in tree.find_all(exp.Alias) if alias.alias == "message"]
    found = [("warning", _sql_template(node)) for node in messages] or [("warning", HOLE)]
    formats = list(tree.find_all(exp.Format))
    found += [(ANY_TABLE, _sql_template(node)) for node in formats if not any(node is each for each in messages)]
    taken = {id(literal) for node in formats for literal in node.this.find_all(exp.Literal)}
    strings = [node.name for node in tree.find_all(exp.Literal) if node.is_string and id(node) not in taken]
    return found + [(FRAGMENT, text) for text in strings if " " in text and re.search("[a-z]{2}", text)]


def _sql_template(node):
    if isinstance(node, exp.Format):
        return re.sub(r"\{[^{}]*\}", HOLE, _sql_template(node.this))
    if isinstance(node, exp.DPipe):
        return _sql_template(node.this) + _sql_template(node.expression)
    return node.name if node.is_string else HOLE


def in_python(source, reads_user_tables=False):
    """The texts of `Finding("warning", …)`, `context.warn(…)`, `Observed(…)` and each kind of `note(…)`."""
    module, found = ast.parse(source), []
    constants = _assigned(module.body)
    functions = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
    for function in functions:
        names = constants | _assigned(list(ast.walk(function)))
        for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
            called, given = ast.unparse(call.func), [*call.args, *(keyword.value for keyword in call.keywords)]
            if (
                called == "Finding"
                and len(given) == 3
                and ast.unparse(given[0]) == "'warning'"
                and function.name != "warn"
            ):
                found += [("warning", text) for text in _texts(given[2], names)]
            elif called == "context.warn":
                found += [("warning", text) for text in _texts(given[1], names)]
            elif called == "Observed" and len(given) == 3:
                found += [("basis", text) for text in _texts(given[2], names) if text.strip(HOLE)]
            elif called.endswith(".note") and len(given) > 1:
                found += [("hypothesis", text) for text in _texts(given[1], names) if text.strip(HOLE)]
            elif called.endswith(".note") and reads_user_tables:
                found += [("file_note", text) for text in _texts(given[0], names)]
    return list(dict.fromkeys(found))


def _assigned(nodes):
    """The expressions that each name is given, also by a loop over the keys of a dictionary."""
    names = {}
    for node in nodes:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            names.setdefault(node.targets[0].id, []).append(node.value)
    for node in nodes:
        if isinstance(node, ast.For | ast.comprehension) and isinstance(node.target, ast.Tuple):
            for value in names.get(ast.unparse(node.iter).removesuffix(".items()"), []):
                if isinstance(value, ast.Dict):
                    names[ast.unparse(node.target.elts[0])] = value.keys
    return names


def _texts(node, names):
    """Every template that an expression may give."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.JoinedStr(values=parts):
            return ["".join(each) for each in product(*(_texts(part, names) for part in parts))]
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            joined = ["".join(each) for each in product(_texts(left, names), _texts(right, names))]
            return [re.sub(f"{HOLE}+", HOLE, text) for text in joined]
        case ast.FormattedValue(value=value, format_spec=None, conversion=-1):
            return _texts(value, names)
        case ast.IfExp(body=body, orelse=other):
            return _texts(body, names) + _texts(other, names)
        case ast.Name(id=name) if name in names:
            others = {key: value for key, value in names.items() if key != name}
            return [text for value in names[name] for text in _texts(value, others)]
    return [HOLE]


def is_covered(table, template):
    """Whether some entry says what the template does, with anything in its holes. One that is all hole says nothing."""
    tables = catalogue("es").tables if table in (ANY_TABLE, FRAGMENT) else [table]
    pattern = re.compile(".*".join(map(re.escape, template.split(HOLE))))
    fits = pattern.search if table == FRAGMENT else pattern.fullmatch
    return bool(template.strip(HOLE)) and any(fits(text) for name in tables for text in _wordings(name))


@cache
def _wordings(table):
    """Its English templates, with each phrase both as a hole and spelled out."""
    found = []
    for template in catalogue("es").tables.get(table, []):
        fillings = [[HOLE, *_wordings(name.removesuffix(LIST))] for name in template.types.values()]
        for chosen in product(*fillings):
            found.append("".join(words + own for words, own in zip(template.literals, (*chosen, ""), strict=True)))
    return found
