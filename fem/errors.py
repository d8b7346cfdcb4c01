"""The exception for a solve that failed, or that failed one of its own checks."""


class SolveError(RuntimeError):
    """No trustworthy solution was found."""


class SizeLimitError(SolveError):
    """The mesh has more degrees of freedom than the solver accepts."""


class CollapseError(SolveError):
    """The bodies flow without end before the whole load is on. They carried the `share` of it."""

    def __init__(self, share: float) -> None:
        super().__init__(share)
        self.share = share

    def __str__(self) -> str:
        return f"the load is beyond plastic collapse, which comes at about {100 * self.share:.3g} % of it"


class SlipError(CollapseError):
    """A body that friction holds slides without end before the whole load is on."""

    def __str__(self) -> str:
        return f"the load is more than friction can hold, and the joint slips at about {100 * self.share:.3g} % of it"
