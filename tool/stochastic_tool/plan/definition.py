# SPDX-License-Identifier: GPL-2.0-only
"""--define: a metric that is computed from others. Its formula is parsed, and never run as code."""

import ast
import math
import re
from typing import Iterator, NamedTuple, Union

from .. import ToolError

OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
FUNCTIONS = {"min": True, "max": True, "abs": False, "log": False, "sqrt": False}  # takes several
MOST_CHARACTERS = 2000
MOST_DEPTH = 100
TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<function>[^\W\d][\w.]*)(?=\s*\()"
    r"|(?P<name>[^\W\d][\w.]*)|\{(?P<braced>[^{}]+)\}"
    r"|(?P<sign>\*\*|[-+*/(),])|(?P<other>\S)"
)
ALLOWED = f"numbers, names, {{names in braces}}, + - * / **, brackets, {', '.join(FUNCTIONS)}"


class Operand(NamedTuple):
    name: str
    is_braced: bool


class Operation(NamedTuple):
    operator: str  # one of OPERATORS or FUNCTIONS, or "negative"
    arguments: tuple["Formula", ...]


Formula = Union[float, Operand, Operation]


def _spell(token: "re.Match[str]") -> str:
    """Write a name as a string, so that it may be one of Python's own words, as lambda is."""
    if token["name"] or token["braced"]:
        return f"({token[0]!r})"
    if token["other"] or token["function"] and token["function"] not in FUNCTIONS:
        raise ValueError(f"{token[0]} is not allowed; it may hold {ALLOWED}")
    if token["number"] and not math.isfinite(float(token[0])):
        raise ValueError(f"{token[0]} is too large")
    return repr(float(token[0])) if token["number"] else token[0]


def _convert(node: ast.expr, depth: int = 0) -> Formula:
    def apply(operator: str, *arguments: ast.expr) -> Operation:
        return Operation(operator, tuple(_convert(each, depth + 1) for each in arguments))

    if depth > MOST_DEPTH:
        raise ValueError(f"it is over {MOST_DEPTH} operations deep")
    if isinstance(node, ast.Constant) and isinstance(node.value, float):
        return node.value
    if isinstance(node, ast.Constant):
        return Operand(node.value.strip("{}").strip(), node.value.startswith("{"))
    if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
        return apply(OPERATORS[type(node.op)], node.left, node.right)
    if isinstance(node, ast.UnaryOp):
        is_negative = isinstance(node.op, ast.USub)
        return apply("negative", node.operand) if is_negative else _convert(node.operand, depth + 1)
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and not node.keywords:
        takes_several = FUNCTIONS[node.func.id]
        if not node.args or (len(node.args) > 1) != takes_several:
            arguments = "two values or more" if takes_several else "one value"
            raise ValueError(f"{node.func.id} takes {arguments}")
        return apply(node.func.id, *node.args)
    raise SyntaxError


def parse_formula(name: str, text: str) -> Formula:
    try:
        if len(text) > MOST_CHARACTERS:
            raise ValueError(f"it has over {MOST_CHARACTERS} characters")
        spelt = " ".join(map(_spell, TOKEN.finditer(text)))
        return _convert(ast.parse(spelt, mode="eval").body)
    except ValueError as error:
        cause = str(error)
    except (SyntaxError, RecursionError, MemoryError):
        cause = f"that is no formula; it may hold {ALLOWED}"
    raise ToolError(f"--define {name}={text[:100]}: {cause}")


def list_operands(formula: Formula) -> Iterator[Operand]:
    if isinstance(formula, Operand):
        yield formula
    elif isinstance(formula, Operation):
        for argument in formula.arguments:
            yield from list_operands(argument)
