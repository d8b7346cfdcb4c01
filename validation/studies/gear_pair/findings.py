"""What the solved pair says about the assumptions behind the formulas."""

from collections.abc import Mapping

from validation.core.levels import Level
from validation.core.result_data import FemValue, Finding
from validation.studies.gear_pair.gears import PREFIXES
from validation.studies.gear_pair.parameters import PairParameters

_NEAR = 0.05  # as the default band of a verdict


def findings(case: PairParameters, _: Level, values: Mapping[str, FemValue]) -> list[Finding]:
    if case.is_solid:
        return []
    return [found for side in (0, 1) if (found := _whole_load_at_hpstc(case, side, values))]


def _whole_load_at_hpstc(case: PairParameters, side: int, values: Mapping[str, FemValue]) -> Finding | None:
    prefix = PREFIXES[side]
    real, assumed = values[f"{prefix}root_stress"], values[f"{prefix}hpstc_root_stress"]
    if not (real.value and assumed.value):
        return None
    excess = assumed.value / real.value - 1
    doubt = (real.uncertainty or 0) / real.value + (assumed.uncertainty or 0) / assumed.value
    is_near, is_far = abs(excess) + doubt <= _NEAR, abs(excess) - doubt > _NEAR
    return Finding(
        id=f"{prefix}whole_load_at_hpstc",
        claim=f"The whole load at the HPSTC gives the {'mate' if side else 'first gear'}'s largest root stress, "
        f"within {100 * _NEAR:g} %.",
        outcome="confirmed" if is_near else "refuted" if is_far else "undecided",
        evidence=f"One pair alone there gives {assumed.value:.4g} MPa, and the whole cycle {real.value:.4g} MPa: "
        f"{100 * excess:+.1f} ± {100 * doubt:.1f} %. The contact ratio is {case.pair.contact_ratio:.2f}.",
    )
