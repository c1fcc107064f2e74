"""Ordinary and awkward requests for each analysis, and the means to chart them in process."""

import json
from dataclasses import is_dataclass
from pathlib import Path

import numpy as np

from app.analyses.accelerated import fitted_levels
from app.analyses.sampling import planned
from app.analyses.thermal import aged_groups
from app.analyses.weibull import fitted_sample
from app.reports.documents.accelerated import accelerated_findings
from app.reports.documents.frame import document_of
from app.reports.documents.sampling import sampling_findings
from app.reports.documents.thermal import thermal_findings
from app.reports.documents.weibull import weibull_findings
from app.reports.wording import Wording
from app.schemas.accelerated import AcceleratedRequest
from app.schemas.reports import ReportDetails, ReportLanguage
from app.schemas.sampling import SamplingPlanRequest
from app.schemas.thermal import ThermalRequest
from app.schemas.thermal_graphs import ThermalReportOptions
from app.schemas.weibull import WeibullFitRequest

ROUTES = {
    "weibull": "/v1/weibull/fit",
    "accelerated": "/v1/accelerated/fit",
    "sampling": "/v1/sampling/plan",
    "thermal": "/v1/thermal/endurance",
}
MODELS = {
    "weibull": WeibullFitRequest,
    "accelerated": AcceleratedRequest,
    "sampling": SamplingPlanRequest,
    "thermal": ThermalRequest,
}
EXAMPLES = {
    subject: model.model_config["json_schema_extra"]["examples"][0]
    for subject, model in MODELS.items()
}
FIVE = [310, 455, 720, 880, 1130]


def lives(count, shape=2.0, scale=1000.0, seed=1):
    drawn = scale * np.random.default_rng(seed).weibull(shape, count)
    return [float(f"{life:.6g}") for life in drawn]


def level(stresses, failures, **more):
    return {"stresses": stresses, "sample": {"failures": failures, **more}}


def timed(*groups, **more):
    return {"groups": [{"temperature": at, "times": times} for at, times in groups], **more}


def read_specimens(temperature, life, count):
    times = [0, *(round(life * share) for share in (0.1, 0.25, 0.5, 0.8, 1.2, 1.8))]
    readings = [
        {"times": times, "values": [round(100 * 0.5 ** (time / own), 1) for time in times]}
        for own in np.linspace(0.8 * life, 1.2 * life, count).tolist()
    ]
    return {"temperature": temperature, "readings": readings}


def destroyed_specimens(temperature, life):
    measurements = [
        {
            "time": round(life * 2.0**step),
            "values": [50 - 10 * step + error for error in (-2, 0, 2)],
        }
        for step in (-2, -1, 0.5, 1)
    ]
    return {"temperature": temperature, "measurements": measurements}


INSPECTIONS = [
    {"start": start, "end": start + 200, "count": count}
    for start, count in zip(range(0, 1000, 200), (3, 9, 14, 12, 8), strict=True)
]
AWKWARD = {
    "weibull": {
        "suspensions": {
            "sample": {"failures": FIVE, "suspensions": [90, 500, 640, 1500]},
            "life_fractions": [0.01, 0.1, 0.5],
            "sides": "lower",
            "reliability_times": [1, 200, 9000],
        },
        "inspections": {"sample": {"intervals": INSPECTIONS, "sample_size": 60, "test_end": 1000}},
        "pivotal": {
            "sample": {"failures": FIVE},
            "interval_method": "pivotal",
            "life_fractions": [0.2],
        },
        "no failure": {"sample": {"sample_size": 20, "test_end": 500}, "known_shape": 2},
        "estimated location": {
            "sample": {"failures": [400 + life for life in lives(40)]},
            "estimate_location": True,
        },
        "location at a failure": {
            "sample": {"failures": lives(12, 0.7)},
            "estimate_location": True,
            "known_shape": 0.7,
        },
        "a billion units": {
            "sample": {"failures": FIVE, "failure_counts": [1, 10**3, 10**6, 10**8, 8 * 10**8]}
        },
        "three of a billion": {
            "sample": {"failures": FIVE[:3], "sample_size": 10**9, "test_end": 800}
        },
        "sixty decades": {"sample": {"failures": [1e-30, 1e-12, 1, 1e9, 1e30]}},
        "all of a double": {"sample": {"failures": [1e-320, 1, 1e308]}},
        "a narrow range": {"sample": {"failures": [1e9 + 10 * life for life in FIVE]}},
        "a thousand lives": {
            "sample": {"failures": lives(3000)},
            "life_fractions": np.geomspace(1e-12, 0.999999, 1000).tolist(),
            "reliability_times": list(range(1000)),
            "interval_method": "wald",
        },
        "two failures": {"sample": {"failures": [1, 9]}, "confidence": 0.999999},
        "no bounds": {"sample": {"failures": FIVE}, "interval_method": "none", "location": -50},
        "overlapping intervals": {
            "sample": {
                "intervals": [{"start": 0.7 * life, "end": 1.3 * life} for life in lives(400)],
                "failures": lives(50, seed=2),
            }
        },
    },
    "accelerated": {
        "two stresses": {
            "relationships": ["eyring", "inverse_power"],
            "levels": [
                level([heat, volts], lives(8, 2, 3e9 * 0.96**heat / volts**2, heat + volts))
                for heat in (85, 105, 125)
                for volts in (100, 200)
            ],
            "use_stresses": [55, 48],
            "distribution": "lognormal",
        },
        "inspections and survivors": {
            "relationships": ["exponential"],
            "levels": [
                level([1], [], sample_size=20, test_end=1000),
                {"stresses": [2], "sample": {"intervals": INSPECTIONS}},
                level([3], lives(6, 2, 100)),
            ],
            "sides": "lower",
        },
        "many levels": {
            "relationships": ["inverse_power"],
            "levels": [level([load], lives(2, 2, 1e9 / load**3, load)) for load in range(20, 170)],
            "use_stresses": [0.001],
        },
        "no effect": {
            "relationships": ["arrhenius"],
            "levels": [level([100], [10]), level([101], [9, 30])],
            "use_stresses": [-200],
            "confidence": 0.999,
        },
        "unlike levels": {
            "relationships": ["arrhenius"],
            "levels": [
                level([100], lives(4, 30, 100)),
                level([150], lives(20, 9, 9000)),
                level([200], lives(20, 1, 10)),
            ],
        },
    },
    "sampling": {
        "a remote consumer's point": {
            "shape": 1,
            "rated_time": 1000,
            "lot_size": 200000,
            "acceptable": {"percent_failed": 0.02},
            "rejectable": {"percent_failed": 99.9999},
        },
        "a whole lot": {
            "shape": 2,
            "rated_time": 1000,
            "location": 100,
            "lot_size": 5,
            "rejectable": {"life": 1500, "life_fraction": 0.1},
        },
        "beyond the table": {
            "shape": 3,
            "rated_time": 1e-30,
            "lot_size": 2 * 10**9,
            "acceptable": {"percent_failed": 0.025},
        },
        "a certain failure": {"shape": 2, "rated_time": 1000, "rejectable": {"mean_life": 1e-3}},
    },
    "thermal": {
        "readings": {
            "test_type": "non_destructive",
            "end_point": 50,
            "groups": [
                read_specimens(*group) for group in ((180, 7000, 5), (200, 2400, 4), (220, 900, 60))
            ],
        },
        "no lower limit": timed(
            (180, [100, 9e5, 7000]), (200, [50, 2e5, 9000]), (220, [80, 4e4, 900]), index_time=5000
        ),
        "no scatter": timed((180, [8000] * 5), (200, [8500] * 5), (220, [900] * 5)),
        "unequal variances": timed(
            (180, lives(9, 50, 8000)), (200, lives(9, 2, 2500)), (220, lives(2500, 9, 900))
        ),
        "many ovens": {
            "test_type": "destructive",
            "end_point": 50,
            "groups": [
                destroyed_specimens(at, 9000 * 0.94 ** (at - 180)) for at in range(180, 245, 5)
            ],
        },
    },
}

_AWRY = [destroyed_specimens(*group) for group in ((180, 7000), (200, 2400), (220, 900))]
for _measurement in _AWRY[0]["measurements"]:
    _measurement["values"] = [100 - value for value in _measurement["values"]]
_AWRY[1]["measurements"][1]["values"] = [64.5, 66.5, 68.5]
_AWRY[1]["window"] = {"start": 600, "end": 4800}
_RECOVERING = [read_specimens(*group, 40) for group in ((180, 7000), (200, 2400), (220, 900))]
_RECOVERING[0]["readings"][0]["values"][-1] = 60
_RECOVERING[1]["readings"][0]["values"] = [100] * 7
# They are here for their warnings, and look like the others.
WARNED = {
    "thermal": {
        "awry windows": {"test_type": "destructive", "end_point": 50, "groups": _AWRY},
        "recovery": {"test_type": "non_destructive", "end_point": 50, "groups": _RECOVERING},
    },
    "accelerated": {
        "entangled stresses": {
            "relationships": ["exponential", "exponential"],
            "levels": [
                *(level([at, at + at % 2 / 10], lives(6, 2, 900 / at, at)) for at in range(1, 5)),
                *(level([0, at], [], sample_size=2, test_end=50) for at in range(25)),
            ],
        }
    },
}

CASES = [
    case
    for file in sorted((Path(__file__).parents[1] / "cases").glob("*.json"))
    for case in json.loads(file.read_text(encoding="utf-8"))
    if "status" not in case
]
REQUESTS = {
    subject: AWKWARD[subject]
    | WARNED.get(subject, {})
    | {case["name"]: case["request"] for case in CASES if case["route"] == route}
    for subject, route in ROUTES.items()
}


def findings_of(subject, body, language="en", **details):
    request = MODELS[subject].model_validate_json(json.dumps(body))
    rest = Wording(subject, ReportLanguage(language)), ReportDetails(**details)
    with np.errstate(all="ignore"):
        if subject == "weibull":
            return weibull_findings(fitted_sample(request), *rest)
        if subject == "accelerated":
            return accelerated_findings(fitted_levels(request), *rest)
        if subject == "sampling":
            return sampling_findings(planned(request), *rest)
        return thermal_findings(aged_groups(request), *rest, ThermalReportOptions())


def document_for(findings, subject, language="en", **details):
    say = Wording(subject, ReportLanguage(language))
    return document_of(findings, ReportDetails(**details), say, False)


def texts_of(node):
    """Every string of a document, a block or a chart."""
    if isinstance(node, str):
        return [node]
    if is_dataclass(node):
        node = [part for name, part in vars(node).items() if name not in ("colour", "language")]
    if isinstance(node, dict):
        node = list(node.values())
    parts = node if isinstance(node, list | tuple) else []
    return [text for part in parts for text in texts_of(part)]
