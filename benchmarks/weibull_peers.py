"""Other packages' Weibull fits, timed. Those that are not installed are left out."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from scipy.stats import weibull_min

from app.compute.arrays import Floats

Fitter = Callable[[Floats], float]
"""A sample to its estimated shape."""


def scipy_shape(times: Floats) -> float:
    return float(weibull_min.fit(times, floc=0)[0])


def python_peers() -> dict[str, Fitter]:
    peers: dict[str, Fitter] = {"scipy": scipy_shape}
    with suppress(ImportError):
        from reliability.Fitters import Fit_Weibull_2P

        quiet = {"show_probability_plot": False, "print_results": False}
        peers["reliability"] = lambda times: Fit_Weibull_2P(failures=times, **quiet).beta
    with suppress(ImportError):
        from surpyval import Weibull

        peers["surpyval"] = lambda times: Weibull.fit(times).params[1]
    return peers


def time_fitter(fitter: Fitter, lots: Floats) -> tuple[float, float]:
    """Seconds for each lot, and the first lot's shape."""
    shape = fitter(lots[0])
    start = time.perf_counter()
    for times in lots:
        fitter(times)
    return (time.perf_counter() - start) / len(lots), shape


def time_survreg(lots: Floats) -> tuple[float, float] | None:
    """The same for R's survreg.fit, timed inside R."""
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "lots"
        lots.tofile(data)
        command = ["Rscript", Path(__file__).with_name("survreg.R"), data, str(lots.shape[1])]
        seconds, shape = map(float, subprocess.check_output(command).split())
    return seconds / len(lots), shape
