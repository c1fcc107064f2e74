"""Defaults that follow the container's limits."""

import os

import pytest

from app.serving import resources
from app.settings import MIB, Settings

GIB = 1024 * MIB


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Lay out control group files as the kernel does, on a machine with eight CPUs."""
    monkeypatch.setattr(resources, "CGROUPS", tmp_path)
    monkeypatch.setattr(resources, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)

    def lay_out(membership, files):
        for name, content in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return lay_out


@pytest.mark.parametrize(
    ("membership", "files", "cpus"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 8),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 8),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("2:cpu,cpuacct:/x", {"cpu/cpu.cfs_quota_us": 400000, "cpu/cpu.cfs_period_us": 100000}, 4),
        ("2:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 8),
    ],
)
def test_cpus_follow_the_quota(container, membership, files, cpus):
    container(membership, files)
    assert resources.usable_cpus() == cpus


@pytest.mark.parametrize(
    ("membership", "file"), [("0::/", "memory.max"), ("4:memory:/", "memory/memory.limit_in_bytes")]
)
def test_workers_and_their_budgets_fit_the_memory_limit(container, membership, file):
    container(membership, {file: 2 * GIB})
    settings = Settings()
    assert (resources.worker_count(settings), resources.memory_budget(settings)) == (2, 768 * MIB)


def test_an_empty_variable_means_no_keys_but_a_lone_comma_is_a_mistake(monkeypatch):
    monkeypatch.setenv("LIFETEST_API_KEYS", "")
    assert Settings().api_keys == ()
    monkeypatch.setenv("LIFETEST_API_KEYS", " , ")
    with pytest.raises(ValueError, match="separated by commas"):
        Settings()
