"""Generate, compile and run a client in each language, with the options that the manual gives.

The programs named `calls` were written for the clients of 0.1.0. They stay as they are, which shows
that such code still compiles against a client that is generated anew.
"""

import json
import os
import shutil
import sys
from importlib.resources import files
from pathlib import Path

import pytest
from scipy.stats import CensoredData, weibull_min

from tests.tools import FIRST_CONTRACT, OPENAPI, run

HERE = Path(__file__).parent
DATA_FILE = HERE.parents[1] / "cases" / "files" / "unicode_text.txt"
ANNOTATIONS = Path("/usr/share/java/geronimo-annotation-1.3-spec.jar")
# From tests/cases, but for the slope: doubling the stress quarters those lives.
EXPECTED = [
    "306 null",
    "invalid_data",
    "-2",
    "110",
    "TI (HIC): 163 (11.4)",
    "3",
    "120.5",
    "PNG",
    "422 no_estimate",
]
MORE_EXPECTED = [
    "1000",  # the geometric mean
    "3700",  # the mean
    "16",  # of 18 units
    "290",  # 100 · 16 · (1 − exp(−100/500)), since two failures took 1,000 hours
    "2",  # four repairs of two systems
    "3000",  # a loss of 30, at 10 in 1,000 hours
    "175",  # (50 + 100 + 4 · 50) / 2
    "tightened",
    "sample_size 3",  # the second column of a batch as CSV
]
# Each sample, with its failures, suspensions and intervals for scipy.
CENSORED = [
    ({"failures": [31, 45, 72], "sample_size": 5}, ([31, 45, 72], [72, 72], None)),
    ({"failures": [21, 35, 52], "sample_size": 4, "test_end": 60}, ([21, 35, 52], [60], None)),
    ({"failures": [11, 25, 42], "suspensions": [15, 50]}, ([11, 25, 42], [15, 50], None)),
    (
        {"failures": [9, 30], "intervals": [{"start": 10, "end": 20, "count": 2}]},
        ([9, 30], None, [[10, 20], [10, 20]]),
    ),
]


def generate(generator, options, folder):
    run(
        "openapi-generator-cli",
        *("generate", "-i", OPENAPI, "-g", generator, "-p", options, "-o", "generated"),
        "--global-property=apiTests=false,modelTests=false,apiDocs=false,modelDocs=false",
        cwd=folder,
    )


def test_java(base_url, tmp_path):
    if not (ANNOTATIONS.exists() and shutil.which("javac")):
        pytest.skip(f"a JDK and {ANNOTATIONS.name} are needed; .ci/run installs them")
    options = "openApiNullable=false,enumUnknownDefaultCase=true,useSingleRequestParameter=true"
    generate("java", f"library=native,{options}", tmp_path)
    # The generator's own jar has the Jackson classes that its client needs.
    jar = files("openapi_generator_cli") / "openapi-generator.jar"
    class_path = os.pathsep.join(map(str, ["classes", jar, ANNOTATIONS]))
    sources = [*HERE.glob("*.java"), *(tmp_path / "generated/src/main").rglob("*.java")]
    run("javac", "-encoding", "UTF-8", "-d", "classes", "-cp", class_path, *sources, cwd=tmp_path)
    printed = run("java", "-cp", class_path, "Calls", base_url, DATA_FILE, cwd=tmp_path)
    assert printed.splitlines() == EXPECTED
    printed = run("java", "-cp", class_path, "MoreCalls", base_url, cwd=tmp_path)
    assert printed.splitlines() == MORE_EXPECTED


def test_typescript(base_url, tmp_path):
    run("tsc", "--version", cwd=tmp_path)
    run("java", "-version", cwd=tmp_path)
    generate("typescript-fetch", "enumUnknownDefaultCase=true", tmp_path)
    sources = [shutil.copy(source, tmp_path) for source in HERE.glob("*.ts")]
    run("tsc", "--strict", "--target", "es2022", "--module", "node16", *sources, cwd=tmp_path)
    printed = run("node", "calls.js", base_url, DATA_FILE, cwd=tmp_path, NO_COLOR="1")
    assert printed.splitlines() == EXPECTED
    printed = run("node", "more_calls.js", base_url, cwd=tmp_path, NO_COLOR="1")
    assert printed.splitlines() == MORE_EXPECTED


def python_client(contract, folder):
    """Gives a function that runs one of the programs here with that client."""
    run(
        "openapi-python-client",
        *("generate", "--path", contract, "--fail-on-warning"),
        *("--meta=none", "--output-path=lifetest_client"),
        cwd=folder,
    )
    run(sys.executable, "-m", "compileall", "-q", "lifetest_client", cwd=folder)
    return lambda program, *arguments: run(
        sys.executable, shutil.copy(HERE / program, folder), *arguments, cwd=folder
    )


def test_python(base_url, tmp_path):
    call = python_client(OPENAPI, tmp_path)
    assert call("calls.py", base_url, DATA_FILE).splitlines() == EXPECTED
    assert call("more_calls.py", base_url).splitlines() == MORE_EXPECTED


def test_the_python_client_of_the_first_release(base_url, tmp_path):
    call = python_client(FIRST_CONTRACT, tmp_path)
    assert call("calls.py", base_url, DATA_FILE).splitlines() == EXPECTED
    samples, rows = zip(*CENSORED, strict=True)
    found = json.loads(call("censored_calls.py", base_url, json.dumps(samples)))
    for shape, (failures, suspensions, intervals) in zip(found["shapes"], rows * 2, strict=True):
        data = CensoredData(failures, right=suspensions, interval=intervals)
        assert shape["estimate"] == pytest.approx(weibull_min.fit(data, floc=0)[0], rel=1e-4)
        assert shape["lower"] < shape["estimate"] < shape["upper"]
    assert found["failure_count"] == 13
