"""A ranking of 100 values against SurPyval and reliability: python -m benchmarks.ranking_speed

All take turns on each sample, and are timed by the processor. A peer is timed on our families, and
on all its own. Ours is the whole answer from the request's JSON. The peers give no bounds on a
life, so ours is timed with its default bounds and without any.
"""

import json
import time
from collections import defaultdict
from itertools import product
from statistics import median

import numpy as np

from app.analyses.ranking import ranked_sample
from app.schemas.ranking import RankingRequest
from benchmarks.peers import peer_process

ROUNDS = 4


def ours(request: dict[str, object]) -> float:
    body, start = json.dumps(request), time.process_time()
    ranked_sample(RankingRequest.model_validate_json(body)).answer.model_dump_json()
    return time.process_time() - start


def main() -> None:
    random, seconds = np.random.default_rng(1), defaultdict(list)
    with peer_process("benchmarks.ranking_peers") as call:
        for turn in range(ROUNDS + 1):
            lives, end = 1000 * random.weibull(2, 100), 1200 if turn % 2 else np.inf
            failures, suspensions = lives[lives <= end].tolist(), [end] * int(sum(lives > end))
            sample = {"failures": failures, "suspensions": suspensions}
            for method in ("auto", "none"):
                seconds[method].append(ours({"sample": sample, "interval_method": method}))
            for peer, all_its_own in product(("surpyval", "reliability"), (False, True)):
                spent, best = call(f"{peer}_best", failures, suspensions, all_its_own)
                assert best, f"{peer} raised an error"
                seconds[peer + ", all its models" * all_its_own].append(spent)
    # The first round warms up.
    typical = {name: median(times[1:]) for name, times in seconds.items()}
    for name, spent in typical.items():
        ratios = ", ".join(
            f"{spent / typical[method]:.1f}× {method}" for method in ("auto", "none")
        )
        print(f"{name:28} {1000 * spent:7.1f} ms   {ratios}")


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
