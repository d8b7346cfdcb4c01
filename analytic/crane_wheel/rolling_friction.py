"""The coefficient of rolling friction of a crane wheel: the arm k [mm] of the resisting moment k P.

Source: Zhakovsky and co-authors, on crane wheels, after Bondarenko. The formulas are empirical, for steel wheels, and
state no range. An elastic model cannot verify them; it can only give the loss factor that they imply.
"""

import math

from analytic.checks import require_positive

# One handbook's value [mm] for any wheel on well-laid track.
FLAT_ROLLING_FRICTION = 0.5
MM_PER_M = 1000


def line_rolling_friction(half_width: float, wheel_radius: float) -> float:
    """(5) k = 0.225 b exp(-1.2 R) for line contact, with R in metres. Arguments and result in mm. Printed.

    >>> round(line_rolling_friction(1.1745, 100), 4)
    0.2344
    """
    require_positive(half_width=half_width, wheel_radius=wheel_radius)
    return 0.225 * half_width * math.exp(-1.2 * wheel_radius / MM_PER_M)


def point_rolling_friction(semi_axis_rolling: float, wheel_radius: float) -> float:
    """(6) k = 0.16 b exp(0.2 R) for point contact, with R in metres. Arguments and result in mm. Printed.

    >>> round(point_rolling_friction(2.8258, 100), 4)
    0.4613
    """
    require_positive(semi_axis_rolling=semi_axis_rolling, wheel_radius=wheel_radius)
    return 0.16 * semi_axis_rolling * math.exp(0.2 * wheel_radius / MM_PER_M)


def implied_loss_factor(rolling_friction: float, rolling_arm: float) -> float:
    """The share α of the elastic work that hysteresis would have to consume: k over the elastic rolling arm.

    Both in mm. Hysteresis alone cannot give more than 1.

    >>> round(implied_loss_factor(0.2344, 0.2492), 2)
    0.94
    """
    require_positive(rolling_friction=rolling_friction, rolling_arm=rolling_arm)
    return rolling_friction / rolling_arm
