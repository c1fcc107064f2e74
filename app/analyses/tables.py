"""The handbook's tables, computed."""

import numpy as np

from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.notices import HANDBOOK, Notice, Phrase
from app.compute.numerics import kolmogorov
from app.compute.numerics.quantiles import (
    PARAMETER_COUNTS,
    QuantileDistribution,
    median_ranks,
    quantile,
)
from app.compute.weibull.linear import MAX_SAMPLE_SIZE, glue_pivot, linear_precision, linear_weights
from app.compute.weibull.options import FitMethod
from app.schemas.common import Provenance, warnings_of
from app.schemas.tables import (
    DistributionQuantile,
    KolmogorovCriticalValue,
    KolmogorovQuery,
    LinearWeights,
    LinearWeightsQuery,
    MedianRanks,
    MedianRanksQuery,
    QuantileQuery,
)
from app.tables import load_tables


def _table(name: str) -> Phrase:
    return Phrase("provenance.table", name=name)


QUANTILE_TABLES = {
    QuantileDistribution.CHI_SQUARE: [_table("6")],
    QuantileDistribution.BETA: [_table("7")],
    QuantileDistribution.F: [_table("8")],
    QuantileDistribution.NORMAL: [_table("10")],
}


def linear_weights_answer(options: LinearWeightsQuery) -> LinearWeights:
    method, n = FitMethod(options.method), options.sample_size
    r = options.failure_count or n
    _check_failure_count(r, n)
    if n > MAX_SAMPLE_SIZE[method]:
        other = "glue" if n <= MAX_SAMPLE_SIZE[FitMethod.GLUE] else "mle in /v1/weibull/fit"
        raise UnsupportedCombinationError(
            f"{method} goes up to {MAX_SAMPLE_SIZE[method]} units. For {n}, use {other}.",
            "/sample_size",
            "/method",
        )
    tables = load_tables().linear
    sizes, counts = np.full(r, n), np.full(r, r)
    mu_weights, sigma_weights = linear_weights(sizes, counts, np.arange(r), method, tables)
    precision = linear_precision(sizes[:1], counts[:1], method, tables)
    is_glue = method is FitMethod.GLUE
    return LinearWeights(
        method=options.method,
        sample_size=n,
        failure_count=r,
        mu_weights=mu_weights.tolist(),
        sigma_weights=sigma_weights.tolist(),
        mu_variance=precision.mu_variance.item(),
        sigma_variance=precision.sigma_variance.item(),
        covariance=precision.covariance.item(),
        mu_mean_squared_error=precision.mu_mean_squared_error.item(),
        sigma_mean_squared_error=precision.sigma_mean_squared_error.item(),
        unbiasing_factor=precision.unbiasing_factor.item(),
        pivot_rank=glue_pivot(n, counts).item(0) if is_glue else None,
        divisor=tables.glue_divisors.item(n, r) if is_glue else None,
        order_statistic_means=tables.means[n, :r].tolist(),
        warnings=[],
        provenance=Provenance.of(
            HANDBOOK,
            methods=[Phrase("tables.methods.quadrature")],
            tables=[_table("2") if is_glue else _table("1")],
        ),
    )


def median_ranks_answer(options: MedianRanksQuery) -> MedianRanks:
    return MedianRanks(
        ranks=median_ranks(options.sample_size).tolist(),
        warnings=[],
        provenance=Provenance.of(
            HANDBOOK, methods=[Phrase("tables.methods.beta_medians")], tables=[_table("5")]
        ),
    )


def quantile_answer(options: QuantileQuery) -> DistributionQuantile:
    distribution = options.distribution
    parameters = []
    for position, (name, value) in enumerate((("df1", options.df1), ("df2", options.df2))):
        if position < PARAMETER_COUNTS[distribution]:
            if value is None:
                raise InvalidDataError(f"{distribution} needs {name}. Give it.", f"/{name}")
            parameters.append(value)
        elif value is not None:
            message = f"{distribution} has no {name}. Leave it out."
            raise UnsupportedCombinationError(message, f"/{name}")
    tables = QUANTILE_TABLES.get(distribution, [])
    return DistributionQuantile(
        value=quantile(distribution, options.probability, *parameters),
        warnings=[],
        provenance=Provenance.of(
            HANDBOOK if tables else None, methods=[Phrase("tables.methods.inverse")], tables=tables
        ),
    )


def kolmogorov_answer(options: KolmogorovQuery) -> KolmogorovCriticalValue:
    n, r, truncation = options.sample_size, options.failure_count, options.truncation
    if r and truncation:
        raise UnsupportedCombinationError(
            "A test stops at a failure or at a time. Give failure_count or truncation, not both.",
            "/failure_count",
            "/truncation",
        )
    if n:
        _check_failure_count(r or n, n)
        critical = kolmogorov.critical_value(options.alpha, n, r, truncation)
        part = "C" if r else "D" if truncation else "A"
    elif r:
        raise InvalidDataError(
            "failure_count needs sample_size. For the limit, give the fraction failed as "
            "truncation.",
            "/sample_size",
        )
    else:
        critical = kolmogorov.limit_critical_value(options.alpha, truncation or 1.0)
        part = "E" if truncation else "B"
    warnings = []
    if n and not critical.exact:
        warnings.append(Notice.of("tables.limiting_distribution", most=kolmogorov.MAX_EXACT_SIZE))
    method = Phrase("tables.methods.crossing") if critical.exact else Phrase("tables.methods.limit")
    return KolmogorovCriticalValue(
        critical_value=critical.value,
        significance=critical.significance,
        exact=critical.exact,
        warnings=warnings_of(warnings),
        provenance=Provenance.of(HANDBOOK, methods=[method], tables=[_table(f"9 ({part})")]),
    )


def _check_failure_count(failure_count: int, sample_size: int) -> None:
    if failure_count > sample_size:
        raise InvalidDataError(
            f"failure_count is {failure_count}, more than the {sample_size} units of sample_size. "
            "Correct one of them.",
            "/failure_count",
            "/sample_size",
        )
