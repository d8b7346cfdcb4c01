"""What a domain asks of its figures: the labels of its axes, and a plot of the quantity itself."""

from validation.assessment.population import Population
from validation.core.errors import InputError, about, suggestion


class Presentation:
    """`over` divides the quantity in its plot, if one is wanted. Raises InputError."""

    def __init__(self, population: Population) -> None:
        options, place, groups = population.settings.options, population.settings.place, population.groups
        self._model, self._labels, self.plot = population.file.study.parameters, options.labels, options.plot
        numbers = [name for name in self._model.names() if self._model.unit_of(name) is not None]
        known = [*numbers, *groups.expressions]
        named = [("labels", name) for name in self._labels]
        named += [("plot: against", self.plot.against)] if self.plot and self.plot.against else []
        for key, name in named:
            if name not in known:
                raise InputError(f"{place}: {key}: unknown parameter or group {name!r:.60}; {suggestion(name, known)}")
        with about(f"{place}: plot: over"):
            self.over = self.plot and groups.expression(self.plot.over)

    def unit(self, name: str) -> str:
        return (name in self._model.model_fields and self._model.unit_of(name)) or ""

    def label(self, name: str) -> str:
        """For an axis. Between dollar signs a user's label may hold mathematics."""
        unit = f" [{self.unit(name)}]" if self.unit(name) else ""
        return self._labels.get(name, name.replace("_", " ")) + unit
