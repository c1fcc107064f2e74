"""Mixtures against SurPyval and reliability: python -m benchmarks.mixture_speed [SAMPLES]

The three take turns on each sample of 100 units, and are timed by the processor. Ours is the whole
answer from the request's JSON, bounds included. scipy.stats judges every fit's likelihood.
"""

import json
import sys
import time
from collections import Counter, defaultdict
from statistics import median

import numpy as np
from scipy.stats import weibull_min

from app.analyses.mixture import fitted_mixture
from app.compute.errors import NoEstimateError
from app.compute.life.mixture.model import MixtureModel
from app.compute.life.mixture.search import is_proper
from app.schemas.mixture import MixtureRequest
from benchmarks.peers import Call, peer_process

PEERS = ("surpyval", "reliability")
SIZE = 100


def draw(model: str, turn: int, random: np.random.Generator) -> dict[str, list[float]]:
    """Of two populations, every second sample is censored, every third tied, every fifth single."""
    first = random.random(SIZE) < random.uniform(0.15, 0.6)
    early = random.uniform(50, 500) * random.weibull(random.uniform(0.8, 4), SIZE)
    late = 1000 * random.weibull(random.uniform(2, 6), SIZE)
    if model == MixtureModel.DEFECTIVE_FRACTION:
        lives, end = np.where(first, early, np.inf), 800
    else:
        lives, end = np.where(first & (turn % 5 < 4), early, late), 1100 if turn % 2 else np.inf
    if turn % 3 == 2:
        lives = np.ceil(lives / 20) * 20
    return {"failures": lives[lives <= end].tolist(), "suspensions": [end] * int(sum(lives > end))}


def ours(model: str, sample: dict[str, list[float]]) -> tuple[float, list[float] | None]:
    body, start = json.dumps({"sample": sample, "model": model}), time.process_time()
    try:
        answer = fitted_mixture(MixtureRequest.model_validate_json(body)).answer
    except NoEstimateError:
        return time.process_time() - start, None
    answer.model_dump_json()
    seconds = time.process_time() - start
    pairs = [(one.scale.estimate, one.shape.estimate) for one in answer.populations]
    return seconds, np.append(answer.populations[0].fraction.estimate, pairs).tolist()


def judged(found: list[float], sample: dict[str, list[float]]) -> tuple[float, bool]:
    """The log-likelihood, and whether the fit is proper by the service's most lenient rule."""
    scales, shapes = np.array(found[1::2]), np.array(found[2::2])
    fractions = np.array([found[0], 1 - found[0]])[: len(scales)]
    failures, suspensions = (np.array(sample[kind])[:, None] for kind in sample)
    densities = fractions * weibull_min.pdf(failures, shapes, scale=scales)
    survivals = 1 - weibull_min.cdf(suspensions, shapes, scale=scales) @ fractions
    value = np.log(densities.sum(axis=1)).sum() + np.log(survivals).sum()
    explained = (densities / densities.sum(axis=1, keepdims=True)).sum(axis=0)
    proper = len(scales) == 1 or is_proper(-np.log(shapes)[None], explained[None], np.inf)[0]
    return value, bool(proper)


def compare(model: str, count: int, call: Call) -> None:
    random, seconds, verdicts = np.random.default_rng(1), defaultdict(list), defaultdict(Counter)
    for turn in range(count + 1):
        sample = draw(model, turn, random)
        spent, found = ours(model, sample)
        own = judged(found, sample)[0] if found else -np.inf
        seconds["ours"].append(spent)
        for peer in PEERS:
            spent, found = call(f"{peer}_fit", model, *sample.values())
            seconds[peer].append(spent)
            value, proper = judged(found, sample) if found else (np.nan, False)
            if not proper:
                verdicts[peer]["improper" if found else "raised"] += 1
            elif abs(value - own) < 1e-3:
                verdicts[peer]["the same"] += 1
            else:
                verdicts[peer]["lower" if value < own else f"HIGHER by {value - own:.3f}"] += 1
    # The first turn warms up.
    own_seconds = np.array(seconds["ours"][1:])
    print(f"{model}: ours {1000 * median(own_seconds):.0f} ms")
    for peer in PEERS:
        theirs = np.array(seconds[peer][1:])
        print(
            f"  {peer}: {1000 * median(theirs):.0f} ms, median ratio "
            f"{median(theirs / own_seconds):.1f}; its likelihood {dict(verdicts[peer])}",
            flush=True,
        )


if __name__ == "__main__":
    with np.errstate(all="ignore"), peer_process("benchmarks.mixture_peers") as peer_call:
        for one in MixtureModel:
            compare(one, int(sys.argv[1]) if sys.argv[1:] else 29, peer_call)
