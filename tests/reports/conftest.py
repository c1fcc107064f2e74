from functools import cache

import pytest

from tests.reports.corpus import REQUESTS, findings_of


@pytest.fixture(scope="session")
def findings():
    """Of a request of the corpus, worked out once."""
    return cache(
        lambda subject, name, language="en": findings_of(subject, REQUESTS[subject][name], language)
    )
