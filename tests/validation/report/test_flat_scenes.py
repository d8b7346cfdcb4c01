"""A flat field picture against the colour map and the geometry that it stands for."""

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image

from validation.core.figures import Scene, Surface
from validation.report.flat_scenes import draw_flat, is_flat

SQUARE = np.array([[-9, 0, -9], [9, 0, -9], [9, 0, 9], [-9, 0, 9.0]])


def scene(values, view=(0, -1, 0)):
    surface = Surface(SQUARE, np.array([[0, 1, 2], [0, 2, 3]]), values)
    return Scene("a", "", "MPa", [surface], (0, 0, 0), 4, (1, 3), view, (0, 0, 1), edges=False)


def test_only_a_plane_seen_square_on_is_flat():
    assert [is_flat(scene(np.ones(4), view)) for view in ((0, 2, 0), (0, 1, 1))] == [True, False]


@pytest.mark.parametrize(("side", "ends"), [(-1, (0.0, 1.0)), (1, (1.0, 0.0))])
def test_values_beyond_the_limits_get_the_end_colours_on_the_side_where_they_are_seen(tmp_path, side, ends):
    draw_flat(scene(2 + 10 * SQUARE[:, 0], (0, side, 0)), tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        found = [image.getpixel((int(share * image.width), image.height // 2)) for share in (0.2, 0.7)]
    assert np.array(found) == pytest.approx(255 * colormaps["viridis"](ends), abs=1)


def test_a_field_with_no_value_is_grey(tmp_path):
    draw_flat(scene(np.full(4, np.nan)), tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        assert image.getpixel((image.width // 3, image.height // 2))[:3] == (112, 112, 112)
