"""A mixture's likelihood from scipy.stats, and its profile by general optimisers."""

import numpy as np
from scipy import optimize, stats

STANDARD = {
    "weibull": stats.gumbel_l,
    "lognormal": stats.norm,
    "loglogistic": stats.logistic,
    "exponential": stats.gumbel_l,
    "normal": stats.norm,
    "logistic": stats.logistic,
    "smallest_extreme_value": stats.gumbel_l,
}
OF_LOG_TIME = ("weibull", "lognormal", "loglogistic", "exponential")


class Oracle:
    """Parameters are (p, μ₁, ln σ₁) or (p, μ₁, ln σ₁, μ₂, ln σ₂)."""

    def __init__(self, sample, distribution="weibull"):
        self.sample, self.distribution = sample, distribution

    def _parts(self, parameters, times):
        times = np.asarray(times, dtype=float)
        y = np.log(times) if self.distribution in OF_LOG_TIME else times
        sigmas = np.exp(np.multiply(parameters[2::2], self.distribution != "exponential"))
        z = (np.where(times == 0, -np.inf, y)[:, None] - parameters[1::2]) / sigmas
        return z, sigmas, np.array([parameters[0], 1 - parameters[0]])[: len(sigmas)]

    def reliability(self, parameters, times):
        z, _, fractions = self._parts(parameters, times)
        return STANDARD[self.distribution].sf(z) @ fractions + (1 - fractions.sum())

    def log_likelihood(self, parameters):
        sample = self.sample
        failures, spans = np.array(sample.get("failures", [])), sample.get("intervals", [])
        z, sigmas, fractions = self._parts(parameters, failures)
        densities = STANDARD[self.distribution].pdf(z) @ (fractions / sigmas)
        total = np.log(densities / (failures if self.distribution in OF_LOG_TIME else 1)).sum()
        entries = sample.get("failure_entries", []) + sample.get("suspension_entries", [])
        for sign, times in ((1, sample.get("suspensions")), (-1, entries)):
            if times:
                total += sign * np.log(self.reliability(parameters, times)).sum()
        if spans:
            starts, ends = ([span[name] for span in spans] for name in ("start", "end"))
            chances = self.reliability(parameters, starts) - self.reliability(parameters, ends)
            total += np.log(chances).sum()
        return total if np.isfinite(total) else -1e10

    def maximum(self, start, constraint=None):
        """The parameters and their log-likelihood, where `constraint(parameters)` is 0."""
        found = optimize.minimize(
            lambda parameters: -self.log_likelihood(parameters) / 100,
            start,
            method="SLSQP",
            bounds=[(1e-6, 1)] + [(None, None)] * (len(start) - 1),
            constraints=[{"type": "eq", "fun": constraint}] if constraint else [],
            options={"ftol": 1e-13, "maxiter": 300},
        )
        return found.x, -100 * found.fun
