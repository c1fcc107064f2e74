"""Words that tell more of a heading than its role. A heading has one role, and any hints."""

import re
from enum import Enum

from app.files.vocabulary import FAILED, any_of, fold, phrases

FAILURE_WORDS = FAILED - phrases("f, ng, hư, interval, exact, event, observed") | {"rejects", "rej"}
FITTING_WORDS = phrases("""
    install, installed, installation, fitted, fitting, fitment, mounted, commissioned,
    commissioning, lắp, 安装, 装车, 投运""")


class Hint(Enum):
    FAILURE = any_of(FAILURE_WORDS | phrases("fault, claim, 索赔"))
    EVENT = r"^(?:event|observed)$|^(?:event|failure|fail) (?:observed|occurred|flag|indicator)$"
    SUSPENSION = "susp|cens|remov|withdr|kiem duyet|dung|截尾|删失|中止"
    """Not "surviving", under which the units may have stayed on test."""
    UNITS = any_of(phrases("""
        số lượng, 数量, number of, no of, units, items, pieces, parts, specimens, samples,
        at risk"""))  # fmt: skip
    AT_RISK = "risk"
    SHIPMENTS = any_of(phrases("""
        shipped, shipment, shipments, ship, sold, sales, delivered, produced, xuất, bán, giao,
        发货, 出货, 销量, 销售"""))  # fmt: skip
    SUBSET = "subset"
    PROFILE = any_of(phrases("profile, chế độ tải, 剖面"))

    INTERVAL = any_of(phrases("interval, period, khoảng, 区间"))
    INSPECTION = any_of(phrases("""
        inspection, inspections, inspected, readout, read out, readpoint, read point, checked,
        check time, thời điểm kiểm tra, 检查, 检测时间, 檢查"""))  # fmt: skip
    FROM = any_of(phrases("from, từ"))
    BOUND = any_of(phrases("l, r, left, right, lower, upper, last good, 下限, 上限"))
    METER = any_of(
        phrases("meter, odometer, odo, counter, reading, đồng hồ, công tơ, 读数, 里程表")
    )
    DURATION = any_of(phrases("""
        duration, elapsed, run, running, runtime, operating, life, lifetime, age, ttf, to failure,
        on test, tuổi thọ, thời gian chạy, 时长, 寿命, 运行时间"""))  # fmt: skip
    DISTANCE = any_of(phrases("mileage, distance, quãng đường, 里程"))
    USE = any_of(phrases("""
        revolutions, revs, operations, actuations, switchings, starts, strokes, shots, landings,
        flights, số lần, số vòng, 次数, 转数"""))  # fmt: skip
    WAIT = any_of(phrases("""
        repair time, repair hours, repair duration, to repair, to restore, ttr, response time,
        lead time, waiting time, delay, thời gian sửa, 维修时间, 修复时间,
        维修时长"""))  # fmt: skip
    STRENGTH = any_of(FAILURE_WORDS | phrases("strength, breaking, ultimate, độ bền, 强度"))
    AMBIENT = any_of(phrases("""
        ambient, amb, room, lab, laboratory, outdoor, outside, weather, môi trường, phòng, 环境,
        室温, 室内, 气温"""))  # fmt: skip
    HUMIDITY = any_of(phrases("humidity, rh, độ ẩm, 湿度, 濕度"))

    DAY = r"ed on$|^ngay "
    MAKING = any_of(phrases("""
        manufacture, manufactured, mfg, production, built, build, ship, shipped, sale, sold,
        purchase, purchased, delivery, delivered, sản xuất, bán, 生产, 出厂, 销售,
        发货"""))  # fmt: skip
    FITTING = any_of(FITTING_WORDS | phrases("""
        start, started, begin, entry, in, in service, into service, deployed, bắt đầu, đưa vào,
        开始, 启用, 投入"""))  # fmt: skip
    REMOVAL = any_of(phrases("""
        end, ended, stop, stopped, out, off, exit, removal, removed, return, returned, replaced,
        replacement, repair, repaired, retired, scrapped, kết thúc, tháo, thay, trả, 结束, 拆,
        更换, 退"""))  # fmt: skip
    LAST_SEEN = any_of(phrases("""
        last, as of, censor, censored, censoring, suspension, suspended, cutoff, cut off, today,
        current, 截止, 截尾"""))  # fmt: skip
    APPOINTMENT = any_of(phrases("""
        warranty end, expiry, expires, due, planned, next, last service, last serviced, last pm,
        last maintenance, last overhaul, last calibration, hết hạn, 到期"""))  # fmt: skip

    def is_in(self, heading: str) -> bool:
        return bool(_HINTS[self].search(fold(heading)))


_HINTS = {hint: re.compile(hint.value) for hint in Hint}
