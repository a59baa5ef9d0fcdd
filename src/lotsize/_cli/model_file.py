"""The model that a command is about: a paper's example, or the one in a user's Python file."""

import runpy
import sys
import traceback
from argparse import Namespace
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from .. import papers
from .._check.functions import named_arguments
from .._check.row import ModelOrFunction
from .._tables import holding
from ..models import NUMBER, Argument, Model, describe
from . import flags


def chosen_model(options: Namespace) -> tuple[ModelOrFunction, dict[str, Any]]:
    """The model that MODEL names, with the changes that --set makes, and those changes."""
    model = _named(options)
    if isinstance(model, Model):
        arguments = {**describe(model).inputs, **holding.rate_argument(model)}
        values = flags.settings(options.set, arguments, decimal=options.decimal)
        return holding.with_inputs_or_rate(model, values), values
    any_number = Argument(NUMBER, unit="", default=None)
    arguments = dict.fromkeys(named_arguments(model), any_number)
    values = flags.settings(options.set, arguments, decimal=options.decimal)
    return (partial(model, **values) if values else model), values


def model_to_solve(options: Namespace) -> Model:
    """The model that MODEL names, before any changes."""
    model = _named(options)
    if not isinstance(model, Model):
        raise ValueError(
            f"in {options.model}, `model` is a function, which only check can use; make it a model"
            " with its inputs, such as lotsize.Problem(...)"
        )
    return model


def _named(options: Namespace) -> ModelOrFunction:
    if options.model in papers.all_papers():
        example: Model = papers.example(options.model, options.example)
        return example
    if options.example != 1:
        raise ValueError("--example is for a paper, not for a file")
    return _defined_in(Path(options.model))


def _defined_in(path: Path) -> ModelOrFunction:
    """Run a Python file, and take what it calls `model`."""
    if path.suffix != ".py":
        raise ValueError(
            f"MODEL must be a Python file such as model.py, or one of"
            f" {', '.join(papers.all_papers())}; not {str(path)!r}"
        )
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    sys.path.append(str(path.resolve().parent))  # it may import the files beside it
    try:
        with redirect_stdout(sys.stderr):  # what it prints must not get into a piped table
            defined = runpy.run_path(str(path), run_name="lotsize_model")
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        place = f"{path}, line {lines[-1]}," if lines else str(path)
        raise ValueError(f"{place} raised {type(error).__name__}: {error}") from error
    model = defined.get("model")
    if isinstance(model, type) or not (isinstance(model, Model) or callable(model)):
        raise ValueError(
            f"{path} must define `model`: a model such as lotsize.Problem(...), or a function"
            " that makes one"
        )
    made: ModelOrFunction = model
    return made
