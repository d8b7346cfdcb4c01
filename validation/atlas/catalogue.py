"""The domains of the atlas, and how many cases each gets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from validation.assessment.settings import DomainSettings, load_domain
from validation.core.errors import InputError, suggestion
from validation.inputs.case import read_toml
from validation.report.files import slug
from validation.studies import templates


@dataclass(frozen=True)
class Size:
    """How many cases are drawn, and the most that are searched."""

    drawn: int
    searched: int


QUICK = Size(128, 48)  # where a case takes under 3 s
SLOW = Size(32, 24)
SLOWEST = Size(32, 16)  # where it takes over 15 s
_FEW_CANDIDATES = 512  # where checking a case and evaluating its formulas takes 0.02 to 0.2 s
_FEWEST_CANDIDATES = 96  # where it takes half a second


@dataclass(frozen=True)
class Entry:
    """One domain of the atlas.

    Attributes:
        subject: The name of a study or of a template.
        domain: The name of the study's domain. A template has only its own.
        size: How many cases it gets.
        candidates: At how many cases the search evaluates the formulas, if not at the default number.
        has_slow_formulas: If so, all that they return is stored too.
        not_for: The ids of formulas whose source loads or holds the part in another way. Their sheets leave it out.
        home_of: The ids of those whose sheets put it first, ahead of earlier entries.
        remark: What the reader of a sheet must know about its parts.
        remark_on: The id of the quantity that the remark is about, if it is about one. Other sheets leave it out.
    """

    subject: str
    domain: str | None = None
    size: Size = QUICK
    candidates: int | None = None
    has_slow_formulas: bool = False
    not_for: Sequence[str] = ()
    home_of: Sequence[str] = ()
    remark: str = ""
    remark_on: str | None = None

    @property
    def name(self) -> str:
        return slug(self.domain or self.subject).lower()

    @property
    def study(self) -> str:
        return "part" if self.domain is None else self.subject

    def settings(self) -> DomainSettings:
        """As `verifem assess` reads them."""
        return load_domain(self.subject if self.domain is None else {"study": self.subject, "domain": self.domain})

    def to_solve(self, **options: int) -> DomainSettings:
        settings = self.settings()
        sizes = {"samples": self.size.drawn, "budget": self.size.drawn + self.size.searched}
        sizes |= {"candidates": self.candidates or settings.options.candidates}
        return replace(settings, options=settings.options.model_copy(update=sizes | options))


_ISO_6336_3 = "iso6336_b", "iso6336_2019"  # it loads a tooth at the HPSTC
_WITHOUT_A_RIM_FACTOR = "broken_sections", "lewis", "agma908"
_OF_THIN_RIMS = (
    "Half of the thin rims rest on 3 to 8 spokes. The others are sectors that are fixed at their cuts. That support is "
    "the stiffest, so the highest errors are against it, and those cases are undecided."
)
_OF_RELIEF = "The pairs of ‘helical pair’ have a long tip relief, about twice as deep as the teeth deflect."
_OF_DISCS = (
    "The pairs of ‘unrelieved helical pair’ state no bores. A large helical gear on a thin shaft bends like a plate "
    "under the axial force, so the model range of their stiffness is very wide."
)
_OF_TILT = (
    "A tilted bearing roller under a light load barely touches at its middle. The approach and the pressure there are "
    "near zero, so their errors in percent can be very large."
)
_OF_STUDIES = [
    Entry("gear-root", "solid gear"),
    Entry("gear-root", "gear in the plane"),
    Entry("gear-root", "solid tooth loaded at the tip", not_for=_ISO_6336_3, home_of=["broken_sections", "lewis"]),
    Entry("gear-root", "plane tooth loaded at the tip", not_for=_ISO_6336_3),
    Entry("gear-root", "ring gear", QUICK, _FEW_CANDIDATES),
    Entry("gear-root", "other cutter"),
    Entry("gear-root", "thin rim", SLOWEST, not_for=_WITHOUT_A_RIM_FACTOR, remark=_OF_THIN_RIMS),
    Entry("gear-pair", "gear pair", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("gear-pair", "helical pair", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True, remark=_OF_RELIEF),
    Entry(
        "gear-pair",
        "unrelieved helical pair",
        SLOWEST,
        _FEW_CANDIDATES,
        has_slow_formulas=True,
        remark=_OF_DISCS,
        remark_on="mesh_stiffness",
    ),
    Entry("wheel-rail-line", "wheel in line contact"),
    Entry("wheel-rail-line", "steel wheel that yields in line contact", SLOWEST),
    Entry("wheel-rail-point", "wheel in point contact", SLOWEST),
    Entry("wheel-rail-point", "steel wheel that yields in point contact", SLOWEST),
    Entry("wheel-rail-profiles", "wheel on real profiles", SLOWEST, _FEW_CANDIDATES),
    Entry("curved-contact", "two spheres or cylinders"),
    Entry("curved-contact", "ball in a groove", SLOW),
    Entry("curved-contact", "coated sphere or cylinder", SLOW, _FEW_CANDIDATES),
    Entry("curved-contact", "coating of like stiffness", SLOW, _FEW_CANDIDATES),
    Entry("curved-contact", "gel on a rigid base", SLOW, _FEW_CANDIDATES),
    Entry("curved-contact", "film on a rigid base", SLOW, _FEWEST_CANDIDATES),
    Entry("curved-contact", "flattened sphere", SLOWEST),
    Entry("finite-line", "roller of finite length", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("finite-line", "straight steel roller", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("finite-line", "roller after Lundberg", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("finite-line", "bearing roller", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True, remark=_OF_TILT),
    Entry("finite-line", "aligned steel wheel", SLOWEST, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("stick-slip", "line contact with friction", SLOW),
    Entry("stick-slip", "steel line contact with friction", SLOW),
    Entry("stick-slip", "steel point contact with friction", SLOWEST),
    Entry("stick-slip", "unlike cylinders rolling freely", SLOW),
    Entry("roller", "multilayer roller", QUICK, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("roller", "lightly loaded roller", SLOW, _FEW_CANDIDATES, has_slow_formulas=True),
    Entry("roller", "pressed layers"),
    Entry("pin-bushing", "pin in a bushing"),
    Entry("clutch", "clutch"),
    Entry("clutch", "exponential face"),
    Entry("v-belt", "V-belt"),
]
_SLOW_TEMPLATES = "hill-sphere", "keyway", "thread"

OF_THE_PAPERS = {
    "gear-root": ["broken_sections"],
    "gear-pair": ["broken_sections"],
    "wheel-rail-line": ["handbook_1", "handbook_2", "handbook_3", "handbook_4"],
    "wheel-rail-point": ["handbook_1a", "handbook_2a", "handbook_3a", "handbook_4a"],
    "roller": ["collocation"],
    "clutch": ["tangent_length", "tangent_length_fit"],
    "v-belt": ["safety_factor_method"],
}
"""By study, the ids of the five papers' formulas."""
_UNKNOWN_STRESS = "It gives about a quarter of the peak pressure, and we cannot tell which stress it is meant to be."
NOT_JUDGED = {
    ("gear-root", "agma2001_rim"): "Its rim factor is meant for fatigue tests' allowables, and claims no FE stress.",
    ("wheel-rail-point", "handbook_3a"): _UNKNOWN_STRESS,
    ("wheel-rail-point", "handbook_4a"): _UNKNOWN_STRESS,
    ("clutch", "uniform_wear"): "It is for worn faces, and the FE model has no wear.",
    ("crane-hook", "straight"): "No source claims it for a hook. It only shows what the curvature adds.",
    ("thread", "even"): "It is for a thread that has yielded, and the FE model is elastic.",
}
"""By study or template and id, why FE cannot judge a formula."""
_ON_SPOKES = "on a thin rim it is too low only on spokes, for which it has no term"
_LOWERED = "its stiffness is lowered to measured gears on purpose"
CAVEATS = {
    ("v-belt", "safety_factor_method"): "it has no modulus, so its scatter is that of the rubbers that we drew",
    ("gear-pair", "agma908"): "its I and J for a narrow helical pair are recalled",
    ("gear-pair", "iso6336_1_c"): _LOWERED,
    ("gear-pair", "iso6336_1_annex_e"): f"{_LOWERED}, which causes its lowest errors",
    **{("gear-root", edition): _ON_SPOKES for edition in _ISO_6336_3},
}
"""By study or template and id, a caveat that holds for some of the cases that we drew."""
WITHOUT_CALIBRATION = {("gear-pair", "iso6336_1_annex_e"): "iso6336_1_annex_e_elastic"}
"""For an estimate that holds a factor from tests, the id of its variant without it.

FE cannot judge that factor, so the formula is called unsafe only if its variant is too.
"""


@cache
def entries() -> list[Entry]:
    """Those of the studies, and then each template that has a formula."""
    with_formulas = [name for name, path in templates().items() if "formula" in read_toml(path)]
    return [*_OF_STUDIES, *(Entry(name, size=SLOW if name in _SLOW_TEMPLATES else QUICK) for name in with_formulas)]


def entries_named(names: Sequence[str]) -> list[Entry]:
    """A name is that of an entry, or of a study for all of its entries. No name stands for every entry."""
    known = list(dict.fromkeys(name for entry in entries() for name in (entry.subject, entry.name)))
    for name in names:
        if name not in known:
            raise InputError(f"the atlas has no domain called {name!r:.60}; {suggestion(name, known)}")
    return [entry for entry in entries() if not names or {entry.subject, entry.name} & set(names)]
