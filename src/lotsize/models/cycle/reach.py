"""The reasons why a cycle can't be followed any further."""


class OutOfReach(Exception):
    """The model can't be followed as far as `time`."""

    def __init__(self, message: str, time: float) -> None:
        super().__init__(message)
        self.time = time

    def short_of(self, end: float) -> float:
        """An end to try instead of `end`: just before the trouble, and always shorter."""
        return 0.999 * min(self.time, end)


class BadValue(OutOfReach):
    """The user's function is at fault."""


class Overtaken(OutOfReach):
    """Demand reaches the production rate at exactly this time, so the model has no longer cycle."""

    def short_of(self, end: float) -> float:
        """An end that leaves out no cycle which the model allows."""
        return (1 - 1e-9) * min(self.time, end)


class TooLarge(OutOfReach):
    """Longer cycles make sense, but their numbers are too large to compute with."""


class FunctionOverflow(BadValue, TooLarge):
    """The user's function overflows, as 1/(1 + e^t) does at late times though its value is fine.

    Asking for such a cycle is an error. But a search that meets one just judges by the trend.
    """
