"""How often the one-sided 95 % bounds of accelerated fits cover, and how often their tests reject.

python -m benchmarks.accelerated_coverage [--runs 2000] [part of a design's name ...]
"""

import argparse
import json
from collections import defaultdict

import numpy as np

from app.compute.errors import NoEstimateError
from benchmarks.accelerated import answer
from benchmarks.accelerated_designs import DESIGNS, Design, Json

TESTS = "common_shape_test", "relationship_test"
COLUMNS = "failures", "refused", "B10", "slope", "sigma", "mean", *TESTS, "poor_fit"


def outcomes(design: Design, fit: Json) -> dict[str, list[float]]:
    """For a bounded figure, whether its lower and its upper bound cover. No limit covers."""
    use, truth = fit["use"], design.truth()
    figures = {"B10": use["lives"][0], "mean": use["mean_life"]}
    if "known_slopes" not in design.options:
        figures["slope"] = fit["slopes"][0]
    if "known_shape" not in design.options:
        figures["sigma"] = fit["sigma"]
    found = {
        name: [
            100.0 * (figure["lower"] is None or figure["lower"] <= truth[name]),
            100.0 * (figure["upper"] is None or figure["upper"] >= truth[name]),
        ]
        for name, figure in figures.items()
    }
    found |= {name: [100.0 * (fit[name]["p_value"] < 0.05)] for name in TESTS if fit[name]}
    found["poor_fit"] = [100.0 * any(one["code"] == "poor_fit" for one in fit["warnings"])]
    return found | {"failures": [fit["failure_count"]], "refused": [0]}


def row(name: str, runs: int) -> list[str]:
    """Each design has its own seed, so that the rows' errors are independent."""
    design, results = DESIGNS[name], defaultdict(list)
    random = np.random.default_rng(list(name.encode()))
    for _ in range(runs):
        try:
            found = outcomes(design, json.loads(answer(json.dumps(design.request(random)))))
        except NoEstimateError:
            found = {"refused": [100]}
        for column, values in found.items():
            results[column].append(values)
    means = (np.mean(results[column], axis=0) if results[column] else [] for column in COLUMNS)
    return [" / ".join(f"{value:.1f}" for value in mean) for mean in means]


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--runs", type=int, default=2000)
    parser.add_argument("names", nargs="*", default=[""])
    arguments = parser.parse_args()
    print("design", *COLUMNS, sep=" | ")
    for name in DESIGNS:
        if any(part in name for part in arguments.names):
            print(name, *row(name, arguments.runs), sep=" | ", flush=True)
