from concurrent.futures import ThreadPoolExecutor

import pytest


@pytest.fixture
def background():
    """Start a call in a thread, and give its future."""
    with ThreadPoolExecutor(16) as threads:
        yield threads.submit
