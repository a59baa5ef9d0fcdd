"""The package's layers, and the one interface through which the rest of it sees a model."""

import ast
import inspect
import json
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import lotsize
from lotsize import papers
from lotsize.models import MODELS, Outcome, describe

SOURCE = Path(lotsize.__file__).parents[1]
# A layer may import only from itself and from those before it.
LAYERS = [
    "_version",
    "models",
    "_verdicts",
    "papers",
    "_read",
    "_tables",
    "_write",
    "_check",
    "plots",
    "_cli",
    "book",
]
EXAMPLES = [model for paper in papers.all_papers().values() for model in paper.examples]
EXAMPLES += [
    lotsize.Cycle(demand_rate=10, ordering_cost=1, holding_cost=1, objective=objective)
    for objective in ("cost", "profit")
]


def module_name(path):
    return ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


FILES = {module_name(path): path for path in (SOURCE / "lotsize").rglob("*.py")}


def imported_by(text, package):
    """The package's modules that some code imports, relatively or absolutely."""
    found = set()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                member = f"{source}.{alias.name}"
                found.add(member if member in FILES else source)
    return found & FILES.keys()


IMPORTS = {
    name: imported_by(path.read_text("utf-8"), module_name(path.with_name("__init__.py")))
    for name, path in FILES.items()
}


def depth(module):
    """The top of the package gathers the public names, so only the book may import from it."""
    folder = module.partition(".")[2].partition(".")[0]
    return LAYERS.index("_cli" if folder in ("", "__main__") else folder)


@pytest.mark.parametrize(
    "line",
    [
        "from .._write import writing",
        "from lotsize._write.writing import write",
        "import lotsize._write.writing",
        "def late():\n    from lotsize._write import writing",
    ],
)
def test_every_form_of_import_is_seen(line):
    assert imported_by(line, "lotsize.models") == {"lotsize._write.writing"}


def test_imports_point_one_way():
    for module, imports in IMPORTS.items():
        assert [other for other in imports if depth(other) > depth(module)] == [], module


def test_there_is_no_circle_of_imports():
    assert set(TopologicalSorter(IMPORTS).static_order()) == FILES.keys()


def test_other_folders_use_no_private_part_of_the_models():
    private = {name for kind in (*MODELS, lotsize.Result) for name in dir(kind)} | {"_values"}
    private = {name for name in private if name.startswith("_") and not name.startswith("__")}
    for module, path in FILES.items():
        if not module.startswith("lotsize.models"):
            assert not [one for one in IMPORTS[module] if one.startswith("lotsize.models.")], module
            nodes = ast.walk(ast.parse(path.read_text("utf-8")))
            used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
            assert not used & private, module


def test_tables_judge_and_command_line_name_no_objective():
    objectives = {name for kind in MODELS for name in describe(kind).objectives}
    for module, path in FILES.items():
        if module.startswith(
            ("lotsize._verdicts", "lotsize._check", "lotsize._tables", "lotsize._cli")
        ):
            nodes = ast.walk(ast.parse(path.read_text("utf-8")))
            constants = {node.value for node in nodes if isinstance(node, ast.Constant)}
            assert not constants & objectives, module


@pytest.mark.parametrize("model", EXAMPLES, ids=lambda model: type(model).__name__)
def test_description_tells_the_truth(model):
    description, fields = describe(model), model.solve().to_dict()
    assert list(description.inputs) == list(vars(model))
    assert list(description.parts) == list(fields.pop("breakdown"))
    numbers = [name for name, value in fields.items() if isinstance(value, int | float)]
    assert numbers == list(description.results)
    assert {*description.objectives, *description.decisions} <= set(numbers)
    assert list(inspect.signature(model.evaluate).parameters) == list(description.policy)
    keywords = [*description.policy, *description.limits]
    assert list(inspect.signature(model.solve).parameters) == keywords


def test_result_as_a_dictionary_is_plain_and_its_own_copy():
    best = lotsize.Cycle(
        demand_rate=1000,
        ordering_cost=100,
        unit_cost=20,
        holding_cost=2,
        interest_charged=0.09,
        credit_period=0.1,
        credit_threshold=300,
    ).solve()
    fields = json.loads(json.dumps(best.to_dict()))
    assert fields["cost_rate"] == best.cost_rate and fields["breakdown"] == best.breakdown
    assert fields["rivals"][0]["cycle_time"] == best.rivals[0].cycle_time
    best.to_dict()["breakdown"].clear()
    assert best.breakdown


def test_an_outcomes_number_is_its_position():
    """Arrays of outcomes are used as indices into lists of statuses and messages."""
    assert [outcome.value for outcome in Outcome] == list(range(len(Outcome)))


@pytest.mark.slow
def test_type_checker_sees_the_examples_class_and_the_keywords(tmp_path):
    program = 'import lotsize\nlotsize.example("markdown").solve(cycles=3)'
    command = [sys.executable, "-m", "mypy", "--cache-dir", tmp_path, "--follow-imports=silent"]
    done = subprocess.run([*command, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert 'Unexpected keyword argument "cycles" for "solve" of "Markdown"' in done.stdout
