"""The clauses, methods, tables and corrections behind Weibull fits."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import orjson

from app.analyses.fits import shared_methods
from app.compute.likelihood.batch import Fits
from app.compute.notices import HANDBOOK, Erratum, Joined, Phrase, Text
from app.compute.weibull.options import FitMethod, FitOptions, IntervalMethod, TableSource
from app.compute.weibull.pivots import GREATEST_PRINTED_SIZE, STANDARD
from app.schemas.common import Provenance
from app.tables import load_tables
from app.tables.pivots import FACTORS, SCALE_PIVOT, SHAPE_PIVOT
from app.texts import ReportLanguage

_HANDBOOK_SECTIONS = {FitMethod.BLUE: 1, FitMethod.BLIE: 1, FitMethod.GLUE: 2}
_ESTIMATORS = {
    FitMethod.BLUE: Phrase("weibull.method.blue"),
    FitMethod.BLIE: Phrase("weibull.method.blie"),
    FitMethod.GLUE: Phrase("weibull.method.glue"),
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


class _Usage(NamedTuple):
    """What the provenance depends on, of all the fitted lots together."""

    interval_methods: frozenset[str]
    shared_methods: tuple[Phrase, ...]
    has_complete: bool
    has_censored: bool
    has_unbiased_shape: bool
    sizes: frozenset[float]

    @classmethod
    def of(cls, parts: Sequence[Fits]) -> "_Usage":
        complete = sum(int(np.count_nonzero(fits.lots.is_complete)) for fits in parts)
        return cls(
            frozenset().union(*(fits.interval_methods for fits in parts)),
            tuple(shared_methods(parts)),
            has_complete=complete > 0,
            has_censored=complete < sum(len(fits.lots) for fits in parts),
            has_unbiased_shape=any(
                np.count_nonzero(np.isfinite(fits.own["unbiased_shape"])) for fits in parts
            ),
            sizes=frozenset().union(*(fits.lots.sample_size.tolist() for fits in parts)),
        )


def fit_provenance(parts: Sequence[Fits], options: FitOptions) -> Provenance:
    return _provenance(_Usage.of(parts), options)


def provenance_json(fits: Fits, options: FitOptions, language: ReportLanguage) -> orjson.Fragment:
    return _written(_Usage.of([fits]), options, language)


@lru_cache(maxsize=256)
def _written(usage: _Usage, options: FitOptions, language: ReportLanguage) -> orjson.Fragment:
    return orjson.Fragment(_provenance(usage, options).model_dump_json(context=language))


def _provenance(usage: _Usage, options: FitOptions) -> Provenance:
    """The source is that of the estimates."""
    used, censored = usage.interval_methods, usage.has_censored
    # The standard estimates from complete samples only.
    estimation = _estimation_clauses(options) * (usage.has_complete or not censored)
    clauses = ["3", *estimation, "9"] if estimation else []
    methods = [_ESTIMATORS[options.method]] if options.method in _ESTIMATORS else []
    tables: list[Text] = []
    corrections = [formula_erratum("formula 4")] if estimation else []
    if options.method is FitMethod.MLE:
        if options.location is None and options.known_shape is None:
            methods.append(Phrase("weibull.methods.three_parameters"))
        elif censored:
            methods.append(Phrase("weibull.methods.censored"))
    elif options.method is FitMethod.LOG_MOMENTS:
        corrections.append(formula_erratum("Euler's constant"))
    elif options.method in _HANDBOOK_SECTIONS:
        tables.append(Phrase("weibull.tables.weights", name=options.method.name))
    methods += [text for interval, text in _BOUNDS.items() if interval in used]
    methods += usage.shared_methods
    if IntervalMethod.CHI_SQUARE in used:
        clauses += ["10"] * usage.has_complete
        methods += [Phrase("weibull.methods.weibayes")] * censored

    printed = options.tables is TableSource.PRINTED
    if options.uses_unbiasing_table and usage.has_unbiased_shape:
        factor = "B(n)" if options.method is FitMethod.MLE else "M(n)"
        tables.append(FACTORS if printed else Phrase("weibull.tables.computed", symbol=factor))
    if IntervalMethod.PIVOTAL in used:
        clauses += ["11.1", "11.2"]
        if printed:
            sizes = np.array(list(usage.sizes))
            tables += [SCALE_PIVOT, SHAPE_PIVOT] * bool(sizes.min() <= GREATEST_PRINTED_SIZE)
            tables += [Phrase("weibull.tables.large_sample")] * bool(
                sizes.max() > GREATEST_PRINTED_SIZE
            )
            corrections += load_tables().weibull.printed.corrections(
                sizes, options.asked.confidence
            )
        else:
            tables += [Phrase("weibull.tables.computed", symbol=symbol) for symbol in "zℓ"]
    if estimation:
        return Provenance.of(STANDARD, clauses, methods, tables, corrections)
    if clauses:
        methods.append(
            Phrase("weibull.methods.standard_bounds", standard=STANDARD, clauses=Joined(clauses))
        )
    if section := _HANDBOOK_SECTIONS.get(options.method):
        places = [Phrase("provenance.section", name=section)]
        return Provenance.of(HANDBOOK, places, methods, tables, corrections)
    return Provenance.of(None, [], methods, tables, corrections)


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
