"""A slow, plain likelihood and r* for a request, from scipy.stats and numerical derivatives.

A `model` maps parameters to a function of (level, stresses) that gives μ and σ. The first parameter
is the one of interest. r* is Barndorff-Nielsen's, with Fraser, Reid and Wu's q.
"""

import numpy as np
from scipy import optimize, stats

LAWS = {
    "weibull": stats.gumbel_l,
    "exponential": stats.gumbel_l,
    "lognormal": stats.norm,
    "loglogistic": stats.logistic,
}


def jacobian(function, at, step=1e-4):
    at = np.asarray(at, dtype=float)
    shifts = step * np.eye(len(at))
    return np.stack([function(at + one) - function(at - one) for one in shifts], -1) / (2 * step)


class Level:
    def __init__(self, position, level, law):
        steps = level.get("steps") or [{"end": np.inf, "stresses": level["stresses"]}]
        self.position, self.law = position, law
        self.stresses = [step["stresses"] for step in steps]
        self.ends = np.array([step["end"] for step in steps], dtype=float)
        self.starts = np.append(0, self.ends[:-1])
        sample = level["sample"]
        self.failures, self.suspensions = (
            np.array(sample.get(name, []), dtype=float) for name in ("failures", "suspensions")
        )
        self.failed_entries = np.array(sample.get("failure_entries", 0 * self.failures))
        self.other_entries = np.array(sample.get("suspension_entries", 0 * self.suspensions))
        self.intervals = [(row["start"], row["end"]) for row in sample.get("intervals", [])]

    def z_and_log_rate(self, line, times):
        times = np.asarray(times, dtype=float)
        mu, sigma = np.transpose([line(self.position, stresses) for stresses in self.stresses])
        used = np.clip(times[:, None], self.starts, self.ends) - self.starts
        exposure = used @ np.exp(-mu)
        rate = np.exp(-mu[self.ends.searchsorted(times)]) / exposure / sigma[0]
        return np.log(exposure) / sigma[0], np.log(rate)

    def z(self, line, times):
        return self.z_and_log_rate(line, times)[0]

    def log_f(self, line, times):
        z, log_rate = self.z_and_log_rate(line, times)
        return self.law.logpdf(z) + log_rate

    def log_s(self, line, times):
        return self.law.logsf(self.z(line, times))

    def log_p(self, line, start, end):
        before = self.law.cdf(self.z(line, [start])) if start else 0
        return np.log(self.law.cdf(self.z(line, [end])) - before)

    def log_likelihood(self, line):
        entries = np.append(self.failed_entries, self.other_entries)
        return (
            self.log_f(line, self.failures).sum()
            + self.log_s(line, self.suspensions).sum()
            - self.log_s(line, entries[entries > 0]).sum()
            + sum(self.log_p(line, *row)[0] for row in self.intervals)
        )

    def phi(self, model, top):
        """As a function of the parameters: each unit's ∂ℓ/∂t along dt/dθ, where the hazard that
        it has gathered since its entry stays fixed."""
        fitted, terms = model(top), []

        def log_hazard(line, times):
            return self.log_f(line, times) - self.log_s(line, times)

        def by_theta(times, entries):
            """Of the log of the chance to survive from the entry."""

            def log_chance(theta):
                before = self.log_s(model(theta), np.where(entries > 0, entries, times))
                return self.log_s(model(theta), times) - before * (entries > 0)

            return jacobian(log_chance, top)

        def direction(times, entries):
            return by_theta(times, entries) / np.exp(log_hazard(fitted, times))[:, None]

        def timed(function, times, entries):
            up, down = times * (1 + 1e-4), times * (1 - 1e-4)
            weights = direction(times, entries) / (up - down)[:, None]
            terms.append(lambda line: (function(line, up) - function(line, down)) @ weights)

        def leaving(times, entries, sign=1):
            weights = -sign * by_theta(times, entries)
            terms.append(lambda line: log_hazard(line, times) @ weights)

        def inspected(row, time, sign):
            weight = sign * np.exp(self.log_f(fitted, [time]) - self.log_p(fitted, *row))
            weights = weight * direction(np.array([time]), np.zeros(1))
            terms.append(lambda line: (self.log_f(line, [time]) - self.log_p(line, *row)) @ weights)

        timed(self.log_f, self.failures, self.failed_entries)
        if len(self.failures) and set(self.suspensions) == {self.failures.max()}:
            timed(self.log_s, self.suspensions, self.other_entries)
        else:
            leaving(self.suspensions, self.other_entries)
        for row in self.intervals:
            for time, sign in zip(row, (-1, 1), strict=True):
                if time:
                    inspected(row, time, sign)
        # Those who pass a change of stress leave one step, and come back in the next.
        left = np.append(self.failures, self.suspensions)
        entered = np.append(self.failed_entries, self.other_entries)
        for change in [] if self.intervals else self.ends[:-1]:
            entries = entered[(entered <= change) & (left > change)]
            leaving(np.full(len(entries), change), entries)
            leaving(np.full(len(entries), change * (1 + 1e-12)), entries, -1)
        return lambda theta: sum(term(model(theta)) for term in terms)


class Oracle:
    def __init__(self, request, model, start):
        law = LAWS[request.get("distribution", "weibull")]
        self.levels = [Level(*numbered, law) for numbered in enumerate(request["levels"])]
        self.model = model
        self.top = _maximum(self.log_likelihood, start)

    def log_likelihood(self, theta):
        return sum(level.log_likelihood(self.model(theta)) for level in self.levels)

    def roots(self, value):
        """r and r* where the first parameter has this value."""

        def constrained(rest):
            return self.log_likelihood([value, *rest])

        rest = _maximum(constrained, self.top[1:])
        there = np.append(value, rest)
        fall = self.log_likelihood(self.top) - constrained(rest)
        r = np.sign(self.top[0] - value) * np.sqrt(2 * fall)
        parts = [level.phi(self.model, self.top) for level in self.levels]

        def phi(theta):
            return sum(part(theta) for part in parts)

        lead = np.column_stack([phi(self.top) - phi(there), jacobian(phi, there)[:, 1:]])
        informations = _information(self.log_likelihood, self.top), _information(constrained, rest)
        q = np.linalg.det(lead) / np.linalg.det(jacobian(phi, self.top))
        q *= np.sqrt(np.linalg.det(informations[0]) / np.linalg.det(informations[1]))
        return r, r + np.log(q / r) / r


def _information(function, at):
    return -jacobian(lambda theta: jacobian(function, theta), at)


def _maximum(function, start):
    def loss(theta):
        return np.nan_to_num(-function(theta), nan=1e6, posinf=1e6)

    with np.errstate(all="ignore"):
        return optimize.minimize(loss, start, jac="3-point").x
