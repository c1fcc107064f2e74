"""r and r* for one sample, slowly: scipy's distributions, numerical derivatives, any constraint.

It shares no formula with the service but the definition of φ. Parameters are (μ, ln σ) of the log
times; r* does not depend on that choice.
"""

import numpy as np
from scipy import optimize, stats

STANDARD = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}


def slope(function, at, step=1e-4):
    """Central differences; the last axis of the result runs over the parameters."""
    shifts = step * np.eye(len(at))
    return np.stack([(function(at + h) - function(at - h)) / (2 * step) for h in shifts], axis=-1)


class Oracle:
    def __init__(self, sample, distribution):
        self.law = STANDARD[distribution]
        failures, suspensions = sample.get("failures", []), sample.get("suspensions", [])
        rows = [row for row in sample.get("intervals", []) for _ in range(row.get("count", 1))]
        with np.errstate(divide="ignore"):
            self.starts = np.log([*failures, *suspensions, *(row["start"] for row in rows)])
            self.ends = np.log([*failures, *[np.inf] * len(suspensions), *(r["end"] for r in rows)])
            self.entries = np.log(
                [
                    *sample.get("failure_entries", [0] * len(failures)),
                    *sample.get("suspension_entries", [0] * len(suspensions)),
                    *(row.get("entry", 0) for row in rows),
                ]
            )
        self.is_exact = self.starts == self.ends
        stopped = not rows and set(suspensions) == {max(failures)}
        self.moves = self.is_exact | stopped
        finite = self.starts[np.isfinite(self.starts)]
        start = [finite.max(), np.log(finite.std())]
        options = {"xatol": 1e-9, "fatol": 1e-13}
        self.estimate = optimize.minimize(
            lambda at: -self.log_likelihood(at), start, method="Nelder-Mead", options=options
        ).x

    def log_survival(self, y, at):
        return self.law.logsf((y - at[0]) / np.exp(at[1]))

    def log_density(self, y, at):
        return self.law.logpdf((y - at[0]) / np.exp(at[1])) - at[1]

    def terms(self, at, shift=0.0):
        starts, ends = self.starts + shift, self.ends + shift
        with np.errstate(all="ignore"):
            before, after = self.log_survival(starts, at), self.log_survival(ends, at)
            censored = before + np.log(-np.expm1(after - before))
            return np.where(self.is_exact, self.log_density(starts, at), censored)

    def log_likelihood(self, at):
        """Of the log times."""
        return (self.terms(at) - self.log_survival(self.entries, at)).sum()

    def drift(self, y):
        """The slope in the parameters of the fraction of the entered units that has failed by y."""
        y = np.where(np.isfinite(y), y, self.estimate[0])
        return slope(
            lambda at: -np.exp(self.log_survival(y, at) - self.log_survival(self.entries, at)),
            self.estimate,
        )

    def phi(self, at):
        entered = np.exp(self.log_survival(self.entries, self.estimate))
        y = np.where(self.moves, self.starts, self.estimate[0])
        density = np.exp(self.log_density(y, self.estimate)) / entered
        by_y = (self.terms(at, 1e-4) - self.terms(at, -1e-4)) / 2e-4
        total = -np.where(self.moves, by_y / density, 0) @ self.drift(self.starts)
        probability = np.exp(self.terms(self.estimate)) / entered
        for ends, sign in ((self.starts, 1), (self.ends, -1)):
            used = ~self.moves & np.isfinite(ends)
            rate = self.log_density(np.where(used, ends, at[0]), at) - self.terms(at)
            total += sign * np.where(used, rate / probability, 0) @ self.drift(ends)
        return total

    def roots(self, curve, start):
        """|r| and |r*| for the hypothesis that the parameters are curve(t) for some t."""

        def along(t):
            return self.log_likelihood(curve(t[0]))

        best = optimize.minimize_scalar(lambda t: -along([t]), (start - 0.05, start), tol=1e-10).x
        best = np.array([best])
        root = np.sqrt(2 * (self.log_likelihood(self.estimate) - along(best)))
        information = slope(lambda at: slope(self.log_likelihood, at), self.estimate)
        curvature = slope(lambda t: slope(along, t), best)[0, 0]
        tangent = slope(lambda t: self.phi(curve(t[0])), best)[:, 0]
        lead = np.linalg.det([self.phi(self.estimate) - self.phi(curve(best[0])), tangent])
        q = lead / np.linalg.det(slope(self.phi, self.estimate))
        q *= np.sqrt(np.linalg.det(information) / -curvature)
        return root, root + np.log(abs(q) / root) / root

    def of_sigma(self, sigma):
        return self.roots(lambda mu: np.array([mu, np.log(sigma)]), self.estimate[0])

    def of_condition(self, miss):
        """For the hypothesis miss(parameters) = 0, where `miss` is monotone in μ."""

        def curve(log_sigma):
            reach = 6 * np.exp(log_sigma)
            ends = self.estimate[0] - reach, self.estimate[0] + reach
            return np.array(
                [optimize.brentq(lambda mu: miss([mu, log_sigma]), *ends, xtol=1e-14), log_sigma]
            )

        return self.roots(curve, self.estimate[1])

    def of_reliability(self, time, reliability, age=None):
        def miss(at):
            before = self.log_survival(np.log(age), at) if age else 0
            return self.log_survival(np.log(time), at) - before - np.log(reliability)

        return self.of_condition(miss)
