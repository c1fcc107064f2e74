"""The clauses, methods, tables and corrections behind Weibull fits."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from app.analyses.fits import shared_methods
from app.compute.likelihood.batch import Fits
from app.compute.notices import HANDBOOK, Erratum, Phrase, Text
from app.compute.samples.lots import Design
from app.compute.weibull.options import FitMethod, FitOptions, IntervalMethod, TableSource
from app.compute.weibull.pivots import GREATEST_PRINTED_SIZE, STANDARD
from app.schemas.common import Provenance
from app.tables import load_tables
from app.tables.pivots import FACTORS, SCALE_PIVOT, SHAPE_PIVOT

_ESTIMATORS = {
    FitMethod.BLUE: Phrase("weibull.methods.linear", name="BLUE", handbook=HANDBOOK, section=1),
    FitMethod.BLIE: Phrase("weibull.methods.linear", name="BLIE", handbook=HANDBOOK, section=1),
    FitMethod.GLUE: Phrase("weibull.methods.linear", name="GLUE", handbook=HANDBOOK, section=2),
    FitMethod.RANK_REGRESSION_X: Phrase("weibull.methods.rank_regression_x"),
    FitMethod.RANK_REGRESSION_Y: Phrase("weibull.methods.rank_regression_y"),
}
_BOUNDS = {
    IntervalMethod.CONDITIONAL: Phrase("weibull.methods.conditional"),
    IntervalMethod.LIKELIHOOD_RATIO: Phrase("provenance.likelihood_ratio_bounds"),
    IntervalMethod.WALD: Phrase("weibull.methods.wald"),
}


@cache
def formula_erratum(where: str) -> Erratum:
    return next(e for e in load_tables().errata if (e.source, e.where) == (STANDARD, where))


def fit_provenance(parts: Sequence[Fits], options: FitOptions) -> Provenance:
    """Of all the fitted lots together."""
    used = {method for fits in parts for method in set(fits.interval_methods)}
    censored = not all(fits.lots.has_design(Design.COMPLETE).all() for fits in parts)
    clauses = ["3", *_estimation_clauses(options), "9"]
    methods = [_ESTIMATORS[options.method]] if options.method in _ESTIMATORS else []
    tables: list[Text] = []
    corrections = [formula_erratum("formula 4")]
    if options.method is FitMethod.MLE:
        if options.location is None and options.known_shape is None:
            methods.append(Phrase("weibull.methods.three_parameters"))
        elif censored:
            methods.append(Phrase("weibull.methods.censored"))
    elif options.method is FitMethod.LOG_MOMENTS:
        corrections.append(formula_erratum("Euler's constant"))
    elif options.method in (FitMethod.BLUE, FitMethod.BLIE, FitMethod.GLUE):
        tables.append(Phrase("weibull.tables.weights", name=options.method.name))
    methods += [text for interval, text in _BOUNDS.items() if interval in used]
    methods += shared_methods(parts)
    if IntervalMethod.CHI_SQUARE in used:
        clauses.append("10")
        methods += [Phrase("weibull.methods.weibayes")] * censored

    printed = options.tables is TableSource.PRINTED
    if options.uses_unbiasing_table and any(
        np.isfinite(fits.own["unbiased_shape"]).any() for fits in parts
    ):
        factor = "B(n)" if options.method is FitMethod.MLE else "M(n)"
        tables.append(FACTORS if printed else Phrase("weibull.tables.computed", symbol=factor))
    if IntervalMethod.PIVOTAL in used:
        clauses += ["11.1", "11.2"]
        if printed:
            sizes = np.concatenate([fits.lots.sample_size for fits in parts])
            tables += [SCALE_PIVOT, SHAPE_PIVOT] * bool(sizes.min() <= GREATEST_PRINTED_SIZE)
            tables += [Phrase("weibull.tables.large_sample")] * bool(
                sizes.max() > GREATEST_PRINTED_SIZE
            )
            corrections += load_tables().weibull.printed.corrections(
                sizes, options.asked.confidence
            )
        else:
            tables += [Phrase("weibull.tables.computed", symbol=symbol) for symbol in "zℓ"]
    return Provenance.of(STANDARD, clauses, methods, tables, corrections)


def _estimation_clauses(options: FitOptions) -> list[str]:
    shape = options.known_shape
    if options.method is FitMethod.LOG_MOMENTS:
        return ["6.1"]
    if options.method is FitMethod.MOMENTS:
        return ["7.1"] if shape else ["7.1", "8"]
    if options.method is not FitMethod.MLE:
        return []
    if options.location is not None:
        return ["5"] if shape else ["6.2"]
    if shape is None:
        return []
    return ["7.2"] if shape > 1 else ["7.3"]
