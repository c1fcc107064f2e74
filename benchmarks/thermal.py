"""The speed of a thermal endurance analysis, as a ratio to one scipy Weibull fit of 20 values.

Each analysis runs from the request's JSON to the answer's JSON, without HTTP.
"""

import json
from pathlib import Path
from statistics import median

import numpy as np
from scipy.stats import weibull_min

from app.analyses.thermal import thermal_endurance
from app.schemas.thermal import ThermalRequest
from benchmarks.harness import median_seconds

CASES = Path(__file__).parents[1] / "tests" / "cases" / "thermal.json"
ROUNDS = 5


def examples() -> tuple[dict, dict]:
    """The standard's example 1, and its example 3 without the windows."""
    cases = json.loads(CASES.read_text(encoding="utf-8"))
    censored, destructive = cases[0]["request"], cases[2]["request"]
    for group in destructive["groups"]:
        del group["window"]
    return censored, destructive


def many_ageing_times(count: int, random: np.random.Generator) -> dict:
    groups = []
    for temperature, life in ((180, 8000), (200, 2500), (220, 900)):
        measurements = [
            {
                "time": time,
                "values": random.normal(50 - 20 * np.log(time / life), 3, 5).tolist(),
            }
            for time in np.geomspace(life / 4, life * 4, count).tolist()
        ]
        groups.append({"temperature": temperature, "measurements": measurements})
    return {"test_type": "destructive", "end_point": 50, "groups": groups}


def main() -> None:
    random = np.random.default_rng(60216)
    values = 1000 * random.weibull(2, 20)
    censored, destructive = examples()
    analyses = [
        ("example 1, censored", censored, 50),
        ("example 3, automatic windows", destructive, 50),
        ("3 temperatures, 100 ageing times each", many_ageing_times(100, random), 5),
        ("3 temperatures, 1,000 ageing times each", many_ageing_times(1000, random), 1),
    ]
    print("| analysis | ms | scipy's fit, ms | ratio |\n| --- | --- | --- | --- |")
    for name, request, repeats in analyses:
        body = json.dumps(request)

        def analyse(body: str = body) -> str:
            return thermal_endurance(ThermalRequest.model_validate_json(body)).model_dump_json()

        ours, peer = [], []
        for _ in range(ROUNDS):
            ours.append(median_seconds(analyse, repeats))
            peer.append(median_seconds(lambda: weibull_min.fit(values, floc=0), 20))
        seconds, reference = median(ours), median(peer)
        print(
            f"| {name} | {seconds * 1e3:.2f} | {reference * 1e3:.2f} | {seconds / reference:.2f} |"
        )


if __name__ == "__main__":
    main()
