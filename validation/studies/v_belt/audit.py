"""The V-belt paper's constants, its two tables and its example."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from analytic.v_belt import equations, tables
from analytic.v_belt.torque_table import PRINTED_TORQUES, TABLE_SPEED_FACTORS, table_candidates, table_entries
from validation.core.audit import (
    AuditRow,
    Paper,
    ResultsByCase,
    against_fem,
    printed_number,
    reference,
    statement,
    unchecked,
)
from validation.studies.v_belt.formulas import PAPER as SOURCE

_CASE = "v-belt/paper"
_TORQUE, _TRACTION = 65, 0.5
_EXAMPLE = {1: ("C", [224, 250, 280]), 2: ("B", [160, 180, 200])}  # by number of belts


def _constants() -> Iterator[AuditRow]:
    yield printed_number(
        "fatigue_limit", "(2): the limit at 1e9 cycles", "5.9", equations.fatigue_limit(1e9), unit="MPa"
    )
    yield printed_number(
        "cycles", "(3): two bends a lap for 24,000 hours, in millions", "172.8", 2 * 3600 * 24_000 / 1e6
    )
    yield printed_number(
        "limit_constant", "(4): its constant, from (2) and (3)", "6.81", equations.fatigue_limit(172.8e6)
    )
    # l / V = (4 a / (d1 + d2) + π) (1 + u) / ω, for pulleys of like size
    near, far = ((4 * spacing + math.pi) ** (1 / 11) for spacing in (1, 3))
    yield printed_number("length_factor_low", "(l/V)^(1/11) over k, at a = d1 + d2", "1.20", near)
    yield printed_number("length_factor_high", "(l/V)^(1/11) over k, at a = 3 (d1 + d2)", "1.28", far)
    yield printed_number(
        "estimate_constant", "(5): its constant, 6.81 times the mean of those", "8.4", 6.81 * (near + far) / 2
    )
    yield printed_number("diameter_constant", "(12): its constant, 2000 / 8.4", "238", 2000 / 8.4)
    yield printed_number(
        "k_high", "The largest k, for u ≤ 4 and ω from 30 to 350", "0.85", equations.speed_factor(4, 30)
    )
    note = f"This is at u = 1. The printed value needs u = {350 * 0.65**11 - 1:.1f}, but no least ratio is stated."
    yield printed_number(
        "k_low", "The least k, for u ≤ 4 and ω from 30 to 350", "0.65", equations.speed_factor(1, 350), note=note
    )
    wrap = float(np.mean([tables.wrap_factor(math.radians(angle)) for angle in (150, 160, 170, 180)]))
    note = "Our table of C_α is second-hand."
    yield printed_number("wrap_factor", "The mean C_α from 150° to 180°", "0.97", wrap, "our reading", note=note)


def _stresses(solved: ResultsByCase) -> Iterator[AuditRow]:
    method = "safety_factor_method"
    note = "The FE ring moves at V on its radius of gyration; the result does not depend on its moduli."
    yield against_fem("centrifugal", "(10): σ_V = 1.27e-3 V²", solved, _CASE, method, "centrifugal_stress", note=note)
    slow = equations.centrifugal_stress(equations.SLOW_BELT_SPEED)
    share = slow / (8.4 * TABLE_SPEED_FACTORS[0])
    note = f"That is at most {100 * share:.1f} % of the limit stress, on the unsafe side; we count below 10 % as small."
    yield statement("slow_belt", "σ_V is small up to 15 m/s", share < 0.1, computed=slow, unit="MPa", note=note)
    note = "It is lost in our copy, and restored from the 0.89 of (11), which is this over 8.4."
    yield unchecked(
        "bending_constant", "(9): its constant", "our reading", note, computed=equations.bending_stress(1, 1)
    )
    moduli = [equations.implied_bending_modulus(s.pitch_width, s.cord_depth) for s in tables.SECTIONS.values()]
    yield unchecked(
        "bending",
        "(9): the bending stress, here of section C on 280 mm",
        "beyond the model",
        f"It is empirical, and implies a bending modulus of {min(moduli):.0f} to {max(moduli):.0f} MPa by section. "
        "The FE value follows from moduli that we assumed, and is no verdict on the paper.",
        computed=equations.bending_stress(tables.SECTIONS["C"].pitch_width, 280),
        fem=reference(solved, _CASE, "bending_stress"),
        unit="MPa",
    )
    note = "They come from fatigue tests, which an elastic model cannot replace."
    yield unchecked("fatigue_constants", "(2): C = 38.2 MPa and m = 11", "beyond the model", note)
    implied = equations.traction_coefficient(0.97, 1) / np.array(list(tables.TRACTION_BY_DUTY.values()))
    note = f"The paper does not print C_p. By (7) its table implies {implied.min():.2f} to {implied.max():.2f}."
    yield unchecked("table_2", "Table 2: φ by duty and shifts", "beyond the model", note)
    note = "We do not have the standard's tables."
    yield unchecked("standard", "The method agrees with GOST 1284.3-96", "beyond the model", note)


def _example() -> Iterator[AuditRow]:
    def listed(sizes: Sequence[float]) -> str:
        return ", ".join(f"{size:g}" for size in sizes) or "none"

    for belts, (name, printed) in _EXAMPLE.items():
        found = table_candidates(_TORQUE, _TRACTION, belts)
        sizes, others = [d for n, d in found if n == name], [f"{n} {d:g}" for n, d in found if n != name]
        note = (
            "From the column for φ = 0.55, with the torque divided by z."
            + f" It also admits {', '.join(others)}." * bool(others)
        )
        claim = f"Example, 65 N·m at φ = 0.50 on {belts} belt(s): section {name}"
        shown: dict[str, Any] = {"printed": listed(printed), "unit": "mm"}
        yield statement(f"example_{belts}", claim, sizes == printed, computed=listed(sizes), note=note, **shown)

        torque = _TORQUE / (belts * tables.belt_count_factor(belts))
        ranges = {d: np.mean(torques[1:], axis=0) for (n, d), torques in PRINTED_TORQUES.items() if n == name}
        sizes = [size for size, (low, high) in ranges.items() if low <= torque <= high]
        claim = f"{claim}, read between the columns for 0.45 and 0.55, and with C_z"
        note = f"A belt then carries {torque:.3g} N·m. The paper offers the table as a first choice only."
        yield statement(f"example_{belts}_strict", claim, sizes == printed, computed=listed(sizes), note=note, **shown)


def _table() -> Iterator[AuditRow]:
    entries = table_entries()
    rows = [
        printed_number(
            f"table_1_{e.section}_{e.pulley_diameter:g}_{e.traction:g}_{e.speed_factor:g}",
            f"Section {e.section}, d1 = {e.pulley_diameter:g} mm, φ = {e.traction:g}, k = {e.speed_factor:g}",
            f"{e.printed:.1f}" if e.section in "ZAB" else f"{e.printed:.0f}",
            e.computed,
            unit="N·m",
            table="Table 1, the torque on one belt, against (11)",
        )
        for e in entries
    ]
    gaps, worst = [row.difference or 0 for row in rows], max(rows, key=lambda row: abs(row.difference or 0))
    mended = []
    for e in entries:
        section = tables.SECTIONS[e.section]
        reserve = 8.5 * e.speed_factor - equations.bending_stress(section.pitch_width, e.pulley_diameter)
        mended.append(1e-3 * section.area * e.traction / (1 + e.traction) * e.pulley_diameter * reserve / e.printed - 1)
    count = sum(row.status == "reproduced" for row in rows)
    yield statement(
        "table_1",
        f"The {len(rows)} entries of table 1 follow from (11)",
        count == len(rows),
        computed=f"{count} do",
        difference=float(np.median(gaps)),
        note=f"The difference is the median; the worst is {100 * (worst.difference or 0):+.1f} % ({worst.claim}). "
        f"With 8.5 for 8.4, and 7.5 in (9), the median gap is {100 * np.median(np.abs(mended)):.2f} % and the worst "
        f"{100 * np.abs(mended).max():.1f} %.",
    )
    yield from rows


PAPER = Paper("v-belt", SOURCE, [_CASE], lambda solved: [*_constants(), *_stresses(solved), *_example(), *_table()])
