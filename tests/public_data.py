"""Classic data sets under other projects' licences. Tests that need them skip without them."""

import os
from pathlib import Path

import pytest

_BESIDE_CHECKOUT = Path(__file__).parents[2] / "shared" / "public"
PUBLIC = Path(os.environ.get("PUBLIC_DATA", _BESIDE_CHECKOUT))


def public_file(name):
    if not (PUBLIC / name).exists():
        pytest.skip(f"{name} is not in the folder that PUBLIC_DATA names")
    return PUBLIC / name
