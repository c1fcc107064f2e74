"""Weibull fits against scipy, reliability, surpyval and R: python -m benchmarks.weibull_speed

Each figure is a ratio within this run. HTTP times run from sending the request's bytes to holding
the answer's, on one worker over loopback.
"""

import gc
import http.client
import json
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np

from app.analyses.weibull import weibull_batch_json
from app.compute.arrays import Floats
from app.compute.likelihood.observations import on_log_axis
from app.compute.samples.lots import Lots
from app.compute.samples.packing import pack
from app.compute.samples.ragged import Ragged
from app.compute.weibull.fit import fit_weibull
from app.compute.weibull.mle import maximum_likelihood
from app.compute.weibull.options import FitOptions, IntervalMethod
from app.schemas.weibull import WeibullBatchRequest
from app.serving.parsing import parse_body
from app.tables import load_tables
from benchmarks.harness import live_service, median_seconds
from benchmarks.weibull_peers import python_peers, scipy_shape, time_fitter, time_survreg

ROUNDS = 9


def draw(lot_count: int, size: int) -> Floats:
    return 1000 * np.random.default_rng(1).weibull(2, (lot_count, size))


def batch_body(lots: Floats, censored: bool = False, **options: str) -> bytes:
    listed = [{"id": str(n), "sample": one} for n, one in enumerate(samples(lots, censored))]
    return json.dumps({"lots": listed, **options}).encode()


def samples(lots: Floats, censored: bool) -> list[dict[str, list[float]]]:
    """Censoring is at random, and takes three units in ten."""
    if not censored:
        return [{"failures": row} for row in lots.tolist()]
    stops = 1500 * np.random.default_rng(2).weibull(2, lots.shape)
    return [
        {"failures": times[times <= ends].tolist(), "suspensions": ends[times > ends].tolist()}
        for times, ends in zip(lots, stops, strict=True)
    ]


def post(connection: http.client.HTTPConnection, route: str, body: bytes) -> bytes:
    connection.request("POST", route, body, {"Content-Type": "application/json"})
    response = connection.getresponse()
    answer = response.read()
    if response.status != 200:
        raise RuntimeError(answer)
    return answer


def packed(lots: Floats) -> Lots:
    sizes = np.full(len(lots), lots.shape[1])
    return Lots.without_intervals(Ragged(lots.ravel(), np.ones(lots.size), sizes))


def estimate_only(lots: Floats) -> Floats:
    return maximum_likelihood(on_log_axis(packed(lots), np.zeros(len(lots)))[0])[0]


def whole_fit(lots: Floats, interval_method: IntervalMethod) -> object:
    options = FitOptions(interval_method=interval_method)
    return fit_weibull(packed(lots), {}, options, load_tables().weibull)


def against_scipy(name: str, work: Callable[[], object], count: int, lots: Floats) -> None:
    """The two take turns, so that a change in the machine's speed falls on both."""
    work()
    ours, ratios = [], []
    for _ in range(ROUNDS):
        theirs, _ = time_fitter(scipy_shape, lots[:40])
        start = time.perf_counter()
        work()
        ours.append((time.perf_counter() - start) / count)
        ratios.append(theirs / ours[-1])
    print(f"{name}: {median(ours) * 1e6:.0f} µs a lot, {median(ratios):.1f} times scipy")


def over_http(lots: Floats) -> None:
    with live_service() as service:
        connection = http.client.HTTPConnection("127.0.0.1", service.port)
        for name, body in (
            ("complete, exact", batch_body(lots)),
            ("complete, pivotal", batch_body(lots, interval_method="pivotal")),
            ("censored, r*", batch_body(lots, censored=True)),
        ):
            work = partial(post, connection, "/v1/weibull/fit-batch", body)
            against_scipy(f"HTTP batch, {name}", work, len(lots), lots)
        send = partial(post, connection, "/v1/weibull/fit")
        for name, censored in (("complete", False), ("censored", True)):
            bodies = [json.dumps({"sample": one}).encode() for one in samples(lots[:100], censored)]
            against_scipy(
                f"HTTP single fit, {name}",
                lambda bodies=bodies: list(map(send, bodies)),
                len(bodies),
                lots,
            )


def against_peers(name: str, lots: Floats, with_python_peers: bool) -> None:
    ours = {
        "estimates": median_seconds(partial(estimate_only, lots), 5) / len(lots),
        "whole answer, wald": median_seconds(partial(whole_fit, lots, IntervalMethod.WALD), 5)
        / len(lots),
        "whole answer, exact": median_seconds(partial(whole_fit, lots, IntervalMethod.AUTO), 3)
        / len(lots),
    }
    print(f"{name}, compute layer, µs a lot:", {k: round(v * 1e6, 1) for k, v in ours.items()})
    fitters = python_peers() if with_python_peers else {}
    peers = {peer: time_fitter(fitter, lots[:100]) for peer, fitter in fitters.items()}
    if survreg := time_survreg(lots):
        peers["survreg.fit"] = survreg
    for peer, (seconds, shape) in peers.items():
        ratios = {kind: round(seconds / own, 1) for kind, own in ours.items()}
        differs = abs(shape / estimate_only(lots[:1])[0] - 1)
        print(f"  {peer}: {seconds * 1e6:.0f} µs; shape differs by {differs:.0e}; ratios {ratios}")


def profile(lots: Floats) -> None:
    body = batch_body(lots)
    request = parse_body(body, WeibullBatchRequest)
    stages = {
        "parse": partial(parse_body, body, WeibullBatchRequest),
        "pack": partial(pack, [lot.sample for lot in request.lots]),
        "fit": partial(whole_fit, lots, IntervalMethod.NONE),
        "fit and exact bounds": partial(whole_fit, lots, IntervalMethod.AUTO),
        "pack, fit, bounds and write": partial(weibull_batch_json, request),
    }
    times = {name: round(median_seconds(f, 5) / len(lots) * 1e6, 1) for name, f in stages.items()}
    print("profile, µs a lot:", times)


def main() -> None:
    lots = draw(10_000, 20)
    over_http(lots)
    against_peers("10,000 lots of 20", lots, with_python_peers=True)
    against_peers("one sample of 1,000,000", draw(1, 1_000_000), with_python_peers=False)
    gc.disable()  # as in the service, while a job runs
    profile(lots)


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()
