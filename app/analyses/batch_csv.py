"""A batch's fits as CSV for a spreadsheet: a row for each lot, in the order sent."""

import re
import unicodedata
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from heapq import merge
from io import BytesIO
from itertools import compress

import numpy as np
import orjson

from app.analyses.fits import checked_lots
from app.analyses.life_fit import life_options
from app.analyses.weibull import fit_options
from app.compute.arrays import Floats
from app.compute.life.fit import fit_life
from app.compute.likelihood.batch import FEW_FAILURES, BatchFit, Fits
from app.compute.likelihood.figures import Asked
from app.compute.notices import Notice
from app.compute.samples.lots import DESIGNS
from app.compute.weibull.fit import fit_weibull
from app.schemas.batches import BatchOptions
from app.schemas.common import Estimate, warnings_of
from app.schemas.fits import Lot
from app.schemas.life_fit import LifeBatchRequest
from app.schemas.weibull import WeibullBatchRequest
from app.tables import load_tables
from app.texts import render

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_PLAIN_INTEGER = re.compile(r"0|[1-9][0-9]{0,10}")
_NOT_KEPT_AS_TEXT = re.compile(
    rf"""
    [\s\x00-\x1f]*[-=+@'].* | [\t\r\n].*                # a formula, or our own mark
    # a number, a date or a time
    | (?=.*\d)(?:[\d\s.,:/()%$€£¥₫年月日时分秒+-]|(?<=\d)[et](?=[-+\d])|[ap]m|[上下]午|{_MONTH})+
    | \s*(?:true|false|đúng|sai|\#[a-z/0]+[!?]?)\s*
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
# A spreadsheet that is set to the other separator ignores the quotes, and starts a cell here.
_INNER_FORMULA = re.compile(r"""(?<=[,;\t\r\n])(?=[ "]*[-=+@'＝＋－＠])""")
# Where the mark groups thousands, 0.975 would be read as 975. 0.9750 cannot be.
_THREE_DECIMALS = re.compile(r"\.\d\d\d(?!\d)")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


@dataclass(frozen=True)
class _Layout:
    asked: Asked
    parameters: Sequence[str]
    """Names in `Figures`."""
    own: Sequence[str]
    """Names in `Fits.own`."""
    constants: Mapping[str, str]

    def header(self) -> list[str]:
        banded = [
            *self.parameters,
            "mean_life",
            *(f"B{100 * fraction:.12g}" for fraction in self.asked.life_fractions),
            *(f"R({time:.15g})" for time in self.asked.reliability_times),
        ]
        return [
            *("id", "sample_size", "failure_count"),
            *(
                f"{name}_{part}".removesuffix("_estimate")
                for name in banded
                for part in Estimate.model_fields
            ),
            *(*self.own, "log_likelihood", "confidence", "age"),
            *("sides", *self.constants, "design", "interval_method", "exact"),
            *("warnings", "warning_messages", "error", "error_message"),
        ]

    def numbers(self, fits: Fits) -> Floats:
        """Lots by the header's columns from the first parameter to `age`."""
        count, asked = len(fits.numbers), self.asked
        names = (*self.parameters, "mean_life", "lives", "reliabilities")
        bands = (np.stack(getattr(fits.figures, name), axis=-1) for name in names)
        given = asked.confidence.level, np.nan if asked.age is None else asked.age
        return np.column_stack(
            [
                *(band.reshape(count, -1) for band in bands),
                *(fits.own[name] for name in self.own),
                fits.log_likelihood,
                np.tile(given, (count, 1)),
            ]
        )


def weibull_batch_csv(request: WeibullBatchRequest, query: BatchOptions) -> bytes:
    options = fit_options(request)
    lots, faults = checked_lots(request.lots, options.location, options.asked)
    batch = fit_weibull(lots, faults, options, load_tables().weibull)
    own, constants = ("location", "unbiased_shape"), {"method": options.method}
    layout = _Layout(options.asked, ("shape", "scale"), own, constants)
    return _csv(request.lots, batch, layout, query)


def life_batch_csv(request: LifeBatchRequest, query: BatchOptions) -> bytes:
    options = life_options(request)
    lots, faults = checked_lots(request.lots, options.location, options.asked)
    batch = fit_life(lots, faults, options, load_tables().weibull)
    parameters = ("mu", "sigma", *("shape", "scale") * options.family.is_logarithmic)
    layout = _Layout(options.asked, parameters, ("aicc",), {"distribution": options.distribution})
    return _csv(request.lots, batch, layout, query)


def text_cell(text: str) -> str:
    """With an apostrophe in front where a spreadsheet would run the text or change it."""
    plain = unicodedata.normalize("NFKC", text)
    if _NOT_KEPT_AS_TEXT.fullmatch(plain) and not _PLAIN_INTEGER.fullmatch(text):
        text = f"'{text}"
    if not _NEEDS_QUOTES.search(text):
        return text
    return '"{}"'.format(_INNER_FORMULA.sub("'", text).replace('"', '""'))


def _csv(lots: Sequence[Lot], batch: BatchFit, layout: _Layout, query: BatchOptions) -> bytes:
    separator, header = ";" if query.has_decimal_comma else ",", layout.header()
    fitted = (
        row
        for fits in batch.parts
        for row in zip(fits.numbers.tolist(), _fitted_cells(fits, layout, query), strict=True)
    )
    blanks = [""] * (len(header) - 3)
    refused = (
        (lot, [*blanks, error.code, text_cell(error.message)])
        for lot, error in sorted(batch.faults.items())
    )
    # Without the byte order mark, Excel reads the file in the system's code page.
    answer = BytesIO()
    answer.write(BOM_UTF8 + f"{separator.join(header)}\r\n".encode())
    for lot, cells in merge(fitted, refused):
        answer.write(f"{separator.join([text_cell(lots[lot].id or ''), *cells])}\r\n".encode())
    return answer.getvalue()


def _fitted_cells(fits: Fits, layout: _Layout, query: BatchOptions) -> Iterator[list[str]]:
    @cache
    def warnings(flags: tuple[bool, ...]) -> tuple[str, str]:
        keys = compress(fits.cautions, flags)
        found = warnings_of(Notice.of(key, few=FEW_FAILURES) for key in keys)
        messages = " ".join(render(one.message, query.language) for one in found)
        return " ".join(one.code for one in found), text_cell(messages)

    lots, constants = fits.lots, (layout.asked.confidence.sides, *layout.constants.values())
    for size, failures, numbers, design, method, exact, flags in zip(
        lots.sample_size.tolist(),
        lots.failure_count.tolist(),
        _number_cells(layout.numbers(fits), query.has_decimal_comma),
        lots.designs.tolist(),
        fits.interval_methods,
        fits.exact.tolist(),
        np.column_stack(list(fits.cautions.values())).tolist(),
        strict=True,
    ):
        yield [
            *(f"{size:.0f}", f"{failures:.0f}", *numbers, *constants),
            *(DESIGNS[design], method, "true" if exact else "false"),
            *(*warnings(tuple(flags)), "", ""),
        ]


def _number_cells(table: Floats, has_decimal_comma: bool) -> Iterable[list[str]]:
    """The digits of the JSON answer. What is null there is empty here."""
    for row in table.tolist():
        text = orjson.dumps(row).decode()[1:-1].replace("null", "").replace(",", ";")
        text = _THREE_DECIMALS.sub(r"\g<0>0", text)
        yield (text.replace(".", ",") if has_decimal_comma else text).split(";")
