"""Find the statements of a lesson that an answer needs.

In a notebook, an answer can use everything that the cells above it define. To run all those cells
would take too long on a web page, where plots cannot be drawn at all. So we follow the names that
the answer reads back to the statements that give them their values, and run only these.
"""

import ast
import re
import symtable
from collections.abc import Iterator

IPYTHON_COMMAND = re.compile(r"^\s*[%!].*", re.MULTILINE)
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
# After one of these statements, a name's earlier value no longer matters.
OVERWRITING = (ast.Assign, ast.AnnAssign, *DEFINITIONS, *IMPORTS)


def prerequisites(cells: list[str], answer: str) -> list[str]:
    """Return the source of each statement in `cells` that `answer` needs, in their order.

    >>> cells = ["import cmath, math", "a = math.pi; b = 2", "print(a, b)"]
    >>> prerequisites(cells, "def area(r): return a * r**2")
    ['import math', 'a = math.pi']
    """
    lesson = [statement for cell in cells for statement in _statements(cell)]
    program = lesson + ast.parse(answer).body
    inputs = _inputs(program)
    imported = {name for s in program if isinstance(s, IMPORTS) for name in _assigned(s)}

    needed: set[str] = set()
    chosen = []
    for position in reversed(range(len(program))):
        statement = program[position]
        if position < len(lesson):
            outputs = _assigned(statement) | (_modified(statement) - imported)
            if not outputs & needed:
                continue
            chosen.append(ast.unparse(statement))
        if isinstance(statement, OVERWRITING):
            needed -= _assigned(statement)
        needed |= inputs[position]
    return chosen[::-1]


def _statements(cell: str) -> Iterator[ast.stmt]:
    """Yield the statements of a cell, with a separate one for each imported name."""
    for source in (cell, IPYTHON_COMMAND.sub("", cell)):
        try:
            compile(source, "cell", "exec")
        except (SyntaxError, ValueError):  # An unfinished answer to an earlier exercise, perhaps.
            continue
        for statement in ast.parse(source).body:
            if isinstance(statement, ast.Import):
                yield from (ast.Import([alias]) for alias in statement.names)
            elif isinstance(statement, ast.ImportFrom):
                for alias in statement.names:
                    yield ast.ImportFrom(statement.module, [alias], statement.level)
            else:
                yield statement
        return


def _inputs(program: list[ast.stmt]) -> list[set[str]]:
    """Return, for each statement, the names that it reads directly or by calling a function.

    A function reads its global variables when it is called, and they may be assigned after it.
    """
    read_by_function: dict[str, set[str]] = {}
    inputs = []
    for statement in program:
        names = _read(statement)
        if any(isinstance(node, (*DEFINITIONS, ast.Lambda)) for node in ast.walk(statement)):
            read_by_function.update(dict.fromkeys(_assigned(statement), names.copy()))
        pending = list(names)
        while pending:
            indirect = read_by_function.get(pending.pop(), set()) - names
            names |= indirect
            pending += indirect
        inputs.append(names)
    return inputs


def _read(statement: ast.stmt) -> set[str]:
    """Return the global names that a statement mentions, apart from its own loop variables."""
    names = set()
    scopes = [symtable.symtable(ast.unparse(statement), "cell", "exec")]
    while scopes:
        scope = scopes.pop()
        scopes += scope.get_children()
        names |= {s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()}
    for node in _outside_functions(statement):
        if isinstance(node, (ast.For, ast.comprehension)):
            names -= _assigned(node.target)
        elif isinstance(node, ast.AugAssign):
            names |= _assigned(node.target)
    return names


def _assigned(statement: ast.AST) -> set[str]:
    """Return the global names to which a statement may give a new value."""
    names = set()
    nodes = list(_outside_functions(statement))
    targets = [node.target for node in nodes if isinstance(node, ast.comprehension)]
    local = [node for target in targets for node in ast.walk(target)]
    for node in nodes:
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and node not in local:
            names.add(node.id)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
        elif isinstance(node, DEFINITIONS):
            names.add(node.name)
    return names


def _modified(statement: ast.stmt) -> set[str]:
    """Return the names whose value may change in place, as in `x[0] = 1` or `x.append(1)`."""
    names = set()
    for node in _outside_functions(statement):
        targets = []
        match node:
            case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                targets = [node.value]
            case ast.Expr(ast.Call(func=ast.Attribute(value=ast.Name("np")), args=arguments)):
                targets = arguments[:1]  # Such as np.fill_diagonal(x, 0).
            case ast.Expr(ast.Call(func=ast.Attribute(value=owner))):
                targets = [owner]
        for target in targets:
            while isinstance(target, (ast.Subscript, ast.Attribute)):
                target = target.value
            if isinstance(target, ast.Name):
                names.add(target.id)
    return names


def _outside_functions(node: ast.AST) -> Iterator[ast.AST]:
    """Walk through a syntax tree without entering functions or classes."""
    yield node
    if not isinstance(node, (*DEFINITIONS, ast.Lambda)):
        for child in ast.iter_child_nodes(node):
            yield from _outside_functions(child)
