"""Latency of large exact designs over HTTP, as a ratio to that of a small one."""

from functools import partial
from statistics import median

from benchmarks.harness import live_service, median_seconds

ROUNDS = 11
REPEATS = 7
# The acceptable and the rejectable percentage, and the lot size. The first is the yardstick.
DESIGNS = [
    (1, 6, None),
    (1, 1.094, None),
    (0.01, 0.021, None),
    (50, 50.46, None),
    (1, 1.089, 1_000_000),
    (50, 50.44, 1_000_000),
    (1, 1.001, None),
]


def request(acceptable: float, rejectable: float, lot_size: int | None) -> dict[str, object]:
    return {
        "shape": 2,
        "rated_time": 1000,
        "lot_size": lot_size,
        "acceptable": {"percent_failed": acceptable},
        "rejectable": {"percent_failed": rejectable},
    }


def main() -> None:
    with live_service() as service:
        posts = [
            partial(service.client.post, "/v1/sampling/design", json=request(*design))
            for design in DESIGNS
        ]
        answers = [post().json() for post in posts]
        # In rounds, so that a busy moment of the machine weighs on every design alike.
        rounds = [[median_seconds(post, REPEATS) for post in posts] for _ in range(ROUNDS)]
    latencies = [median(times) for times in zip(*rounds, strict=True)]

    print("| acceptable % | rejectable % | lot size | n | median ms | ratio |")
    print("| --- | --- | --- | --- | --- | --- |")
    for design, answer, latency in zip(DESIGNS, answers, latencies, strict=True):
        size = answer["plan"]["sample_size"] if "plan" in answer else answer["code"]
        given = " | ".join(str(figure or "none") for figure in design)
        print(f"| {given} | {size} | {1000 * latency:.2f} | {latency / latencies[0]:.1f} |")
    print(f"\nWorst ratio {max(latencies) / latencies[0]:.1f}.")


if __name__ == "__main__":
    main()
