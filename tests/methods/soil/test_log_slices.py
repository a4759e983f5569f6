import pytest

from bim_fundacoes.methods.soil.profile import Profile
from bim_fundacoes.model.site import Borehole, Reading
from tests.support.ground import borehole


@pytest.mark.parametrize(
    ("depth_m", "below", "above"),
    [(0.5, None, 0), (1.0, 0, 0), (1.5, 0, 1), (2.0, 1, 1), (3.0, 2, 2), (3.5, 2, None), (4.0, None, None)],
)
def test_which_reading_holds_a_depth(depth_m, below, above):
    log = borehole([5, 10, 15])
    assert (Profile(log, "below").index_at(depth_m), Profile(log, "above").index_at(depth_m)) == (below, above)


def test_a_window_takes_slices_in_part_and_is_clipped_to_the_log():
    log = Profile(borehole([4, 10, 20]), "below")
    assert [each.thickness_m for each in log.between(1.5, 9)] == [0.5, 1, 1]
    assert log.thickness_m([1.5, -2, 3], [9, 2.25, 2]).tolist() == [[0.5, 1, 1], [1, 0.25, 0], [0, 0, 0]]


def test_a_level_becomes_a_depth_under_the_mouth_without_rounding_error():
    assert Profile(borehole([5], mouth_m=731.3), "below").depth_m(731.3 - 0.85 - 11.15) == 12


@pytest.mark.parametrize(
    ("covers", "limits"),
    [("below", [(1, 1.5), (1.5, 2.5), (4, 5)]), ("above", [(0, 1), (1, 1.5), (3, 4)])],
)
def test_close_readings_count_no_ground_twice_and_a_gap_is_not_filled(covers, limits):
    log = Profile(Borehole("SP1", 0.0, tuple(Reading(depth_m, 10, "areia") for depth_m in (1, 1.5, 4))), covers)
    assert [(each.top_m, each.bottom_m) for each in log.slices] == limits
    assert log.index_at(2.8) is None
