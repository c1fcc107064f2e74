"""Plain second implementations, by general-purpose quadrature and optimisers."""

import numpy as np
from scipy import integrate, optimize, special, stats


def level(fraction):
    return np.log(-np.log1p(-fraction))


def simple_fit(failures, suspensions=()):
    """Maximum likelihood by bisection on the equation of clause 6.2."""
    failed, everyone = np.log(failures), np.log([*failures, *suspensions])
    top = everyone.max()

    def equation(shape):
        weights = special.softmax(shape * everyone)
        return 1 / shape + failed.mean() - top - weights @ (everyone - top)

    shape = optimize.brentq(equation, 1e-4, 1e6, xtol=1e-300, rtol=1e-15)
    log_scale = (special.logsumexp(shape * everyone) - np.log(len(failed))) / shape
    return shape, log_scale


class Lawless:
    """The conditional distributions of a failure-terminated sample, by adaptive quadrature."""

    def __init__(self, failures, sample_size):
        self.count = count = len(failures)
        self.counts = np.ones(count)
        self.counts[-1] += sample_size - count
        logs = np.log(np.sort(failures))

        def equation(shape):
            weights = self.counts * np.exp(shape * (logs - logs[-1]))
            return 1 / shape + logs.mean() - weights @ logs / weights.sum()

        self.shape = optimize.brentq(equation, 1e-4, 1e6, xtol=1e-300, rtol=1e-15)
        total = special.logsumexp(self.shape * logs, b=self.counts)
        self.log_scale = (total - np.log(count)) / self.shape
        self.ancillaries = self.shape * (logs - self.log_scale)
        width = 1 / np.sqrt(count - 1)
        self.breaks = np.linspace(-9 * width - 30 * width**2, min(9 * width, 4), 40)
        self.total = self.integral(lambda z, log_sum: 1)

    def integral(self, factor, upper=np.inf):
        a, count = self.ancillaries, self.count

        def integrand(u):
            z = np.exp(u)
            log_sum = z * a[-1] + np.log(self.counts @ np.exp(z * (a - a[-1])))
            log_density = (count - 1) * u + (z - 1) * a.sum() - count * (log_sum - np.log(count))
            return np.exp(log_density) * factor(z, log_sum)

        ends = self.breaks[0], min(upper, self.breaks[-1])
        inner = self.breaks[(self.breaks > ends[0]) & (self.breaks < ends[1])]
        return integrate.quad(
            integrand, *ends, points=inner, epsabs=1e-15, epsrel=1e-10, limit=900
        )[0]

    def shape_probability(self, shape):
        """P(the true shape ≤ this one)."""
        return self.integral(lambda z, log_sum: 1, np.log(shape / self.shape)) / self.total

    def life_probability(self, w, life):
        """P(the true life at the log cumulative hazard w ≤ this one)."""
        t = self.shape * (self.log_scale - np.log(life))

        def gamma_term(z, log_sum):
            return special.gammaincc(self.count, np.exp(min(w + t * z + log_sum, 700)))

        return self.integral(gamma_term) / self.total


def log_likelihood(sample, shape, scale, location=0.0):
    """From scipy's own density and survival functions."""
    parameters = shape, location, scale
    value = 0.0
    for name, term in (
        ("failure", stats.weibull_min.logpdf),
        ("suspension", stats.weibull_min.logsf),
    ):
        if values := sample.get(f"{name}s"):
            value += np.sum(np.multiply(sample.get(f"{name}_counts", 1), term(values, *parameters)))
    if rows := sample.get("intervals"):
        starts, ends = np.array([[row["start"] or -np.inf, row["end"]] for row in rows]).T
        reached, beyond = stats.weibull_min.logsf([starts, ends], *parameters)
        with np.errstate(divide="ignore"):
            terms = reached + np.log(-np.expm1(beyond - reached))
        value += np.dot([row.get("count", 1) for row in rows], terms)
    return value


def greatest(function, low, high):
    found = optimize.minimize_scalar(
        lambda x: -max(function(x), -1e30), bounds=(low, high), options={"xatol": 1e-9}
    )
    return -found.fun
