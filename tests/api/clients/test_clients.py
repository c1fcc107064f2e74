"""Generate, compile and run a client in each language, with the options that the manual gives."""

import os
import shutil
import sys
from importlib.resources import files
from pathlib import Path

import pytest

from tests.tools import OPENAPI, run

HERE = Path(__file__).parent
DATA_FILE = HERE.parent / "cases" / "files" / "unicode_text.txt"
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
    sources = [HERE / "Calls.java", *(tmp_path / "generated/src/main").rglob("*.java")]
    run("javac", "-encoding", "UTF-8", "-d", "classes", "-cp", class_path, *sources, cwd=tmp_path)
    printed = run("java", "-cp", class_path, "Calls", base_url, DATA_FILE, cwd=tmp_path)
    assert printed.splitlines() == EXPECTED


def test_typescript(base_url, tmp_path):
    run("tsc", "--version", cwd=tmp_path)
    run("java", "-version", cwd=tmp_path)
    generate("typescript-fetch", "enumUnknownDefaultCase=true", tmp_path)
    shutil.copy(HERE / "calls.ts", tmp_path)
    run("tsc", "--strict", "--target", "es2022", "--module", "node16", "calls.ts", cwd=tmp_path)
    printed = run("node", "calls.js", base_url, DATA_FILE, cwd=tmp_path, NO_COLOR="1")
    assert printed.splitlines() == EXPECTED


def test_python(base_url, tmp_path):
    run(
        "openapi-python-client",
        *("generate", "--path", OPENAPI, "--fail-on-warning"),
        *("--meta=none", "--output-path=lifetest_client"),
        cwd=tmp_path,
    )
    run(sys.executable, "-m", "compileall", "-q", "lifetest_client", cwd=tmp_path)
    shutil.copy(HERE / "calls.py", tmp_path)
    printed = run(sys.executable, "calls.py", base_url, DATA_FILE, cwd=tmp_path)
    assert printed.splitlines() == EXPECTED
