"""The speed of the degradation analyses, as a ratio to scipy's censored fit of 100 values.

Each runs from the request's JSON to the answer's JSON, with all its bounds and without HTTP.
"""

import json
from collections.abc import Callable
from statistics import median

import numpy as np
from scipy import stats

from app.analyses.degradation import fitted_paths
from app.analyses.thermal_degradation import fitted_ageing
from app.schemas.degradation import DegradationPathsRequest
from app.schemas.thermal_degradation import ThermalDegradationRequest
from benchmarks.degradation_coverage import END_POINT, OVENS, TIMES, Ageing, Wear
from benchmarks.harness import median_seconds

ROUNDS = 5


def ageing(times: tuple[float, ...], random: np.random.Generator) -> Callable[[], str]:
    groups = [
        {
            "temperature": group.oven.temperature,
            "measurements": [
                {"time": time, "values": values}
                for time, values in zip(
                    group.times.tolist(), group.values.reshape(-1, 5).tolist(), strict=True
                )
            ],
        }
        for group in Ageing("", OVENS, times, 5, 0, 0.07).draw(random)
    ]
    body = json.dumps({"groups": groups, "end_point": END_POINT})
    parse = ThermalDegradationRequest.model_validate_json
    return lambda: fitted_ageing(parse(body)).answer.model_dump_json()


def wear(units: int, random: np.random.Generator, level_units: int = 0) -> Callable[[], str]:
    request = Wear("", units, 1, 0.5).draw(random)
    for unit in request.units[:level_units]:
        unit.values = [100.0] * len(unit.times)
    body, parse = request.model_dump_json(), DegradationPathsRequest.model_validate_json
    return lambda: fitted_paths(parse(body)).answer.model_dump_json()


def main() -> None:
    random = np.random.default_rng(16)
    lives = np.sort(1000 * random.weibull(2, 100))
    censored = stats.CensoredData(lives[:60], right=[lives[59]] * 40)
    analyses = [
        ("thermal, 60 specimens", ageing(TIMES, random), 15),
        ("thermal, 15,000 specimens", ageing(tuple(np.linspace(5, 5000, 1000)), random), 3),
        ("paths, 15 units of 10 readings", wear(15, random), 15),
        ("the same, one unit suspended", wear(15, random, level_units=1), 15),
        ("paths, 10,000 units", wear(10_000, random), 1),
    ]
    print("| analysis | ms | scipy's fit, ms | ratio |\n| --- | --- | --- | --- |")
    for name, analyse, repeats in analyses:
        ours, peer = [], []
        for _ in range(ROUNDS):
            ours.append(median_seconds(analyse, repeats))
            peer.append(median_seconds(lambda: stats.weibull_min.fit(censored, floc=0), 5))
        seconds, reference = median(ours), median(peer)
        print(
            f"| {name} | {seconds * 1e3:.1f} | {reference * 1e3:.1f} | {seconds / reference:.2f} |"
        )


if __name__ == "__main__":
    main()
