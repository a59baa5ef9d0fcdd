"""The options that choose a paper's model and change its inputs."""

from argparse import ArgumentParser
from collections.abc import Collection, Mapping
from dataclasses import MISSING
from typing import Any

from .. import papers
from .._read.names import plain
from .._read.values import setting
from .._tables import holding
from .._tables.arguments import table_arguments
from ..models import Argument, Choice


def add_paper(parser: ArgumentParser, *, optional: bool = False) -> None:
    """Add the argument PAPER."""
    keys = list(papers.all_papers())
    nargs: Any = "?" if optional else None
    parser.add_argument("paper", nargs=nargs, choices=keys, metavar="PAPER", help=", ".join(keys))


def add_repeatable(parser: ArgumentParser, flag: str, **keywords: Any) -> None:
    """Add an option that may be given many times, and whose value is a list."""
    parser.add_argument(flag, action="append", default=[], **keywords)


def add_model_arguments(parser: ArgumentParser) -> None:
    """Add MODEL, --set and --example."""
    parser.add_argument(
        "model",
        metavar="MODEL",
        help=f"a Python file that defines `model`, or one of {', '.join(papers.all_papers())}",
    )
    add_repeatable(
        parser, "--set", metavar="NAME=VALUE", help="change the example, or fill an absent column"
    )
    parser.add_argument(
        "--example",
        type=int,
        default=1,
        metavar="N",
        help="which of the paper's examples (default 1)",
    )


def parameter_help() -> str:
    """Every model's parameters, with their units and defaults."""
    lines = ["Use one time unit throughout. Rates are fractions: write 0.25 or 25%."]
    for key, paper in papers.all_papers().items():
        model = type(paper.examples[0])
        lines += ["", f"{key} ({model.__name__})"]
        for name, argument in table_arguments(model).items():
            words = (
                argument.allowed.words if isinstance(argument.allowed, Choice) else argument.unit
            )
            if argument.default is not MISSING:
                words += f" (default {str(argument.default).lower()})"
            if name == holding.RATE:
                words += f", in place of {holding.COST}"
            lines.append(f"  {name:<24}{words}")
    return "\n".join(lines)


def pairs(given: list[str], flag: str, names: Collection[str]) -> dict[str, str]:
    """The NAME=VALUE pairs of a repeatable option, each under the proper spelling of its name."""
    spellings = {plain(name): name for name in names}
    found: dict[str, str] = {}
    for pair in given:
        if "=" not in pair:
            raise ValueError(f"{flag} takes NAME=VALUE, not {pair!r}")
        typed_name, value = pair.split("=", maxsplit=1)
        # A model may have both h and H.
        name = typed_name if typed_name in names else spellings.get(plain(typed_name))
        if name is None:
            raise ValueError(
                f"{flag} does not know {typed_name!r}; the names are {', '.join(names)}"
            )
        if name in found:
            raise ValueError(f"{flag} gives {name} twice")
        found[name] = value
    return found


def settings(
    given: list[str], arguments: Mapping[str, Argument], *, decimal: str | None
) -> dict[str, Any]:
    """The values that --set gives, each checked against its range."""
    texts = pairs(given, "--set", arguments)
    if holding.COST in texts and holding.RATE in texts:
        raise ValueError(holding.BOTH_GIVEN)
    return {
        name: setting(name, arguments[name], text, decimal=decimal) for name, text in texts.items()
    }
