"""What a model says about itself. Tables, the judge and the command line know no more than this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._arguments import Argument

PART = "part_"  # in a table, the part "holding" of the objective is the column "part_holding"


@dataclass(frozen=True, kw_only=True)
class Description:
    """A model's inputs, decisions, results and objective. `describe` gives it for any model.

    `solve_from` searches any model again from given policies, and `doubts_of` tells what a search
    has had to leave out.

    Attributes
    ----------
    inputs
        The arguments with which the model is made. `inputs_of` gives their values.
    decisions
        What ``solve`` chooses.
    policy
        The keywords of ``evaluate``. ``solve`` takes them too, to hold a decision fixed.
    policy_forms
        The sets of those keywords that fix a whole policy.
    limits
        The further keywords of ``solve``, which rule out some policies.
    results
        The numbers that a result has.
    counts
        The results that are whole numbers.
    parts
        The parts that add up to the objective.
    objective, maximise
        The result that ``solve`` makes least, or greatest if `maximise` is true.
    restated
        Results that give the objective in other units. What a policy loses is measured in the
        first of them that is finite, or else in the objective.
    synonyms
        Results that always equal a decision, each with that decision's name.
    jump_at_order
        The order quantity from which the objective suddenly improves, or 0 if it has no jump.
    """

    inputs: Mapping[str, Argument] = field(default_factory=dict)
    decisions: tuple[str, ...]
    policy: Mapping[str, Argument]
    policy_forms: tuple[set[str], ...]
    limits: Mapping[str, Argument] = field(default_factory=dict)
    results: tuple[str, ...]
    counts: tuple[str, ...] = ()
    parts: tuple[str, ...]
    objective: str
    maximise: bool = False
    restated: tuple[str, ...] = ()
    synonyms: Mapping[str, str] = field(default_factory=dict)
    jump_at_order: float = 0.0

    @property
    def arguments(self) -> dict[str, Argument]:
        """Everything that can be given to the model, to `solve` or to `evaluate`."""
        return {**self.inputs, **self.policy, **self.limits}

    @property
    def columns(self) -> tuple[str, ...]:
        """The results and the parts, as a table names them."""
        return (*self.results, *(PART + name for name in self.parts))

    @property
    def objectives(self) -> tuple[str, ...]:
        """The objective in all its forms."""
        return (*self.restated, self.objective)

    def forms_in_words(self, prefix: str = "") -> str:
        """The ways to give a policy, for an error message."""
        forms = (" and ".join(prefix + name for name in sorted(form)) for form in self.policy_forms)
        return ", or ".join(forms)

    def loss(self, value: Any, best: Any) -> Any:
        """By how much a value of the objective is worse than the best. Both may be arrays."""
        return best - value if self.maximise else value - best
