"""Imports run one way: problem_bank → helpers → simcourse, and downwards within simcourse."""

import ast
import subprocess
import sys
from importlib.util import resolve_name

from tests.course_files import ROOT

PACKAGES = ["simcourse", "helpers", "problem_bank"]
# Each part may import only itself, and the parts on the lines above its own.
ORDER = [
    ["simcourse.paths", "simcourse.files", "simcourse.numerals", "simcourse.outcomes"],
    ["simcourse.notebook", "simcourse.inputs", "simcourse.settings", "simcourse.versions"],
    ["simcourse.plots", "simcourse.stamping"],
    ["simcourse.checking", "simcourse.widgets", "simcourse.copies", "simcourse.pages"],
    ["simcourse.practice"],
    ["simcourse.homework", "simcourse.site"],
    ["simcourse.commands"],
    ["helpers"],
    ["problem_bank"],
]
LEVELS = {part: level for level, parts in enumerate(ORDER) for part in parts}
# Those in frontend/ are programs of their own, which Sphinx or a notebook's kernel runs.
SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_bytes())
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
    if "frontend" not in path.relative_to(ROOT).parts
}


def imports(file, tree):
    """Yield the full name of whatever a file imports, in a function or for typing too."""
    package = file.rpartition("/")[0].replace("/", ".")
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def part_of(name):
    words = name.removesuffix(".py").replace("/", ".").split(".")
    return ".".join(words[:2]) if words[0] == "simcourse" else words[0]


def against_the_order(sources):
    for file, tree in sources.items():
        for name in imports(file, tree):
            user, used = part_of(file), part_of(name)
            ours = name.partition(".")[0] in [*PACKAGES, "tests", "benchmarks"]
            if ours and used != user and LEVELS.get(used, len(ORDER)) >= LEVELS[user]:
                yield file, name


def private_names_of_others(tree):
    """Yield each name with an underscore that a file uses and does not define."""
    own, used = set(), set()
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                own.add(name)
            case ast.Name(id=name, ctx=ast.Store()):
                own.add(name)
            case ast.Attribute(value=ast.Name(id="self"), attr=name):
                own.add(name)
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)) | ast.alias(name=name):
                used.add(name)
    named_tuples = {"_fields", "_replace"}
    for name in used - own - named_tuples:
        if name.startswith("_") and not name.endswith("_"):
            yield name


def loaded_by(code):
    command = [sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"]
    return set(subprocess.check_output(command, cwd=ROOT, text=True).split())


def test_every_import_keeps_the_order():
    assert list(against_the_order(SOURCES)) == []


def test_an_import_against_the_order_would_be_noticed():
    wrong = {
        "simcourse/homework/a.py": "def f():\n    from ..commands import main",
        "simcourse/site/a.py": "from simcourse import homework",
        "simcourse/commands/a.py": "import helpers.exercises",
        "helpers/a.py": "from problem_bank import load",
        "problem_bank/a.py": "import tests",
    }
    found = against_the_order({file: ast.parse(code) for file, code in wrong.items()})
    assert [file for file, _ in found] == list(wrong)


def test_only_the_bank_and_an_instructors_own_code_are_loaded_by_name():
    """Or an import could hide from the order."""
    calls = {
        (file, ast.unparse(node))
        for file, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and ast.unparse(node.func).rpartition(".")[2]
        in ("exec", "eval", "import_module", "__import__")
    }
    assert calls == {
        ("simcourse/homework/in_kernel.py", "exec(self._plan['preamble'], scope)"),
        ("simcourse/checking/catalogue.py", "import_module(PROBLEM_BANK.name)"),
        (
            "simcourse/homework/assignment.py",
            "exec(compile(source, origin.name, 'exec'), {'__name__': '__main__'})",
        ),
    }


def test_importing_the_bank_declares_nothing():
    code = """
import problem_bank
from simcourse.checking.catalogue import catalogue
assert catalogue.cache_info().misses == 0
assert list(problem_bank.load().exercises) == list(catalogue().exercises)
"""
    assert "problem_bank.start" in loaded_by(code)


def test_no_module_uses_the_private_names_of_another():
    found = {file: list(private_names_of_others(tree)) for file, tree in SOURCES.items()}
    assert {file: names for file, names in found.items() if names} == {}
    assert list(private_names_of_others(ast.parse("picture._panels"))) == ["_panels"]


def test_the_kit_is_the_only_door_to_the_drawing_code():
    modules = {path.stem for path in (ROOT / "simcourse/plots").glob("*.py")}
    reached = {
        name.split(".")[2]
        for file, tree in SOURCES.items()
        for name in imports(file, tree)
        if name.startswith("simcourse.plots.") and part_of(file) != "simcourse.plots"
    }
    assert reached & modules == {"kit"}


def test_the_mathematics_loads_neither_matplotlib_nor_jupyter():
    loaded = loaded_by("import helpers")
    assert "helpers.sums" in loaded
    assert {"matplotlib", "IPython", "ipywidgets", "traitlets"}.isdisjoint(loaded)


def test_a_set_up_cell_does_not_wait_for_the_bank():
    loaded = loaded_by("from helpers import check, explorers, mystery, plots, progress")
    assert "simcourse.checking.catalogue" in loaded
    assert "problem_bank" not in loaded


def test_a_verdict_loads_matplotlib_only_when_it_is_shown():
    code = """
import sys, helpers
result = helpers.check("first_try", lambda size, rng: rng.normal(10, 2.4, size), full=True)
print("matplotlib" in sys.modules)
result._repr_mimebundle_()
print("matplotlib" in sys.modules)
"""
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert printed.split() == ["False", "True"]
