"""A chart's cells with their places, and what the words in them name."""

import re
from typing import NamedTuple

from app.compute.errors import UnreadableFileError
from app.files.numerals import Cell, is_number
from app.files.roles import Role, role_of
from app.files.vocabulary import SUMMARY_LABEL, any_of, fold, phrases
from app.files.wording import column_letter, quoted, shown

_SHIPPED = re.compile(any_of(phrases("""
    ship, ships, shipped, shipment, shipments, sold, sales, delivered, deliveries, produced,
    production, built, installed, units, qty, quantity, volume, in service, số lượng, sl, xuất,
    bán, giao, sản lượng, 发货, 出货, 销量, 销售, 产量, 数量, 出貨""")))  # fmt: skip
_PERIOD = re.compile(any_of(phrases("""
    month, quarter, week, year, period, date, cohort, tháng, quý, tuần, năm, kỳ, ngày, 月, 季, 周,
    年, 期""")))  # fmt: skip
_TOTAL = re.compile(any_of(phrases("""
    total, totals, grand, sum, all, returns, returned, claims, failures, tổng, cộng, tổng số,
    trả về, 合计, 总计, 总和, 退货, 合計, 總計""")))  # fmt: skip
_DERIVED = re.compile("%|" + any_of(phrases("""
    rate, percent, ppm, ratio, remaining, surviving, survivors, at risk, cumulative, cum, ytd,
    cost, note, notes, remark, remarks, comment, comments, tỷ lệ, tỉ lệ, còn lại, lũy kế, ghi chú,
    率, 剩余, 累计, 备注""")))  # fmt: skip


class Spot(NamedTuple):
    """A cell, and where it stands in the file."""

    cell: Cell
    row: int
    column: int

    @property
    def place(self) -> str:
        return f"Row {self.row}, column {column_letter(self.column)}"

    @property
    def address(self) -> str:
        return f"{column_letter(self.column)}{self.row}"

    def fault(self, problem: str) -> UnreadableFileError:
        content = "is empty" if self.cell == "" else f"holds {quoted(self.cell)}"
        return UnreadableFileError(f"{self.place} {content}: {problem}")

    @property
    def words(self) -> str:
        return fold(shown(self.cell))

    @property
    def names_periods(self) -> bool:
        """True of "Month" and "Ship date"."""
        return bool(_PERIOD.search(self.words))

    @property
    def names_shipments(self) -> bool:
        """True of "Shipped", and not of "Month shipped"."""
        return bool(_SHIPPED.search(self.words)) and not self.names_periods

    @property
    def names_labels(self) -> bool:
        """True of "No." and "Year", whose numbers count nothing."""
        names_rows = role_of(shown(self.cell)) is Role.SERIAL or _PERIOD.fullmatch(self.words)
        return bool(names_rows) and not self.names_shipments

    @property
    def names_total(self) -> bool:
        return self.cell != "" and not _TOTAL.sub("", self.words).strip()

    @property
    def names_derived(self) -> bool:
        """True of rates, running totals and remarks."""
        return bool(_DERIVED.search(self.words))

    @property
    def names_summary(self) -> bool:
        return bool(SUMMARY_LABEL.search(self.words)) or self.names_derived


Line = list[Spot]


def has_number(line: Line) -> bool:
    return any(is_number(spot.cell) for spot in line)
