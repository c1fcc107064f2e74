"""Tables of steps, by their ends or their durations."""

import pytest

from tests.public_data import public_file

STEPS = [(200, [20]), (450, [26]), (550, [34])]


def steps_of(reading):
    return [(step["end"], step["stresses"]) for step in reading["steps"]]


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("start,end,stress\n0,200,20\n200,450,26\n450,550,34", {}),
        ("Step;Voltage (kV);Duration (h)\n1;20,0;200\n2;26,0;250\n3;34,0;100", {}),
        (
            "Plan\n\nStep,Dwell,Cumulative time,kV\n1,200,200,20\n2,250,450,26\n3,100,550,34",
            {},
        ),
        ("Bước\tThời lượng\tĐiện áp\n1\t200\t20\n2\t250\t26\n3\t100\t34", {}),
        ("结束时间,电压\n200,20\n450,26\n550,34", {}),
        ("Start time,Hold time,Torque\n0,200,20\n200,250,26\n450,100,34", {}),
        ("Time,Load\n200,20\n450,26\n550,34", {"end_column": "Time"}),
        ("Time,Load\n200,20\n250,26\n100,34", {"duration_column": "A"}),
    ],
)
def test_every_layout_gives_the_same_steps(read, file, options):
    assert steps_of(read("step-profile", file, **options)) == STEPS


def test_temperatures_become_celsius_and_durations_add_up_as_decimals(read):
    file = "Duration,Humidity,Temperature (K)\n0.1,85,358.15\n0.2,85,398.15"
    reading = read("step-profile", file, stress_columns="C,B")
    assert steps_of(reading) == [(0.1, [85, 85]), (0.3, [125, 85])]


@pytest.mark.parametrize(
    ("code", "cause", "file"),
    [
        ("ambiguous_file", "`duration_column`", "Time,Load\n200,20\n450,26\n550,34"),
        ("ambiguous_file", "`end_column`", "Start,Load\n0,20\n200,26\n450,34"),
        ("ambiguous_file", "`stress_columns`", "End,Load,Flow\n200,20,5\n450,26,9\n550,34,7"),
        ("unreadable_file", "Row 3", "End,Load\n200,20\n200,26\n100,34"),
        ("unreadable_file", "Row 3", "Start,End,Load\n0,200,20\n250,450,26\n450,550,34"),
        ("unreadable_file", "Row 4", "Duration,Load\n200,20\n250,26\n100,high"),
        ("unreadable_file", "1,000 steps", "Duration,Load\n" + "5,20\n" * 1001),
    ],
    ids=lambda value: value[:20],
)
def test_doubts_and_faults_are_named(problem_of, code, cause, file):
    assert cause in problem_of("step-profile", file, code)["detail"]


def test_the_public_voltage_steps_give_their_printed_life(read, sample_of, answer):
    level = {
        "steps": read("step-profile", public_file("step_voltage_profile.csv").read_bytes())[
            "steps"
        ],
        "sample": sample_of(public_file("step_voltage.csv").read_bytes()),
    }
    request = {"relationships": ["inverse_power"], "levels": [level], "use_stresses": [2]}
    life = answer("/v1/accelerated/fit", request)["use"]["lives"][0]
    assert life["estimate"] == pytest.approx(507.9438, rel=2e-4)
