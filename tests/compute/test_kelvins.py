from itertools import product

import pytest

from app.compute.kelvins import kelvin_notices, looks_like_kelvins
from app.texts import render


def ovens(coolest, step):
    return [coolest + step * place for place in range(3)]


def test_no_alarm_for_set_points_in_celsius_up_to_350():
    for coolest, step, use in product(range(-40, 335, 5), (10, 15, 20, 25), ([], [25], [250])):
        tests = ovens(coolest, step)
        assert max(tests) > 350 or not looks_like_kelvins(tests, use), (tests, use)


@pytest.mark.parametrize("offset", [273, 273.15, 273.16, 273.2])
def test_every_converted_set_point_is_noticed(offset):
    for coolest, step, use in product(range(0, 335, 5), (10, 15, 25), ([], [25], [25 + offset])):
        assert looks_like_kelvins([one + offset for one in ovens(coolest, step)], use)


@pytest.mark.parametrize(
    ("tests", "use", "suspect"),
    [
        ([400, 425, 450], [], True),
        ([330, 350, 370], [], True),
        ([310, 330, 350], [300], True),
        ([310.15, 322.15, 334.15], [], True),
        ([400, 425, 450], [55], True),
        ([85, 105, 125], [298], True),
        ([85, 105, 398.15], [], True),
        ([300, 340, 380], [105], False),
        ([280, 320, 360], [], False),
        ([299.6, 320.3, 341.15], [], False),
        ([183, 203, 223], [], False),
        ([], [], False),
    ],
)
def test_other_signs(tests, use, suspect):
    assert looks_like_kelvins(tests, use) is suspect


def test_the_warning_gives_both_readings():
    (notice,) = kelvin_notices([358.15, 408.15])
    assert notice.code == "possible_kelvins"
    assert "408.15 stands for 135 °C" in render(notice.message)
