"""Reading a file of 1,000,000 rows may take at most 12 times as long as one of 100,000.

Run as `python -m benchmarks.files`. The times are those of whole calls over loopback.
"""

import io
import sys
from collections.abc import Callable
from functools import partial

import httpx
import numpy as np
import xlsxwriter

from benchmarks.harness import live_service, median_seconds

SMALL, LARGE = 100_000, 1_000_000
LARGEST_RATIO = 12
REPEATS = 3

Units = list[tuple[float, bool]]


def units(rows: int) -> Units:
    times = np.round(1000 * np.random.default_rng(1).weibull(1.5, rows) + 1, 2)
    return [(time, time < 1500) for time in times.tolist()]


def plain_csv(rows: Units) -> bytes:
    lines = (f"{time},{'failed' if failed else 'suspended'}\n" for time, failed in rows)
    return ("time,status\n" + "".join(lines)).encode()


def vietnamese_csv(rows: Units) -> bytes:
    """With serial numbers, lots of 100, decimal commas and points between thousands."""
    swapped = str.maketrans(",.", ".,")
    lines = (
        f"{row + 1};L{row // 100};{f'{time:,.2f}'.translate(swapped)};"
        f"{'Hỏng' if failed else 'Không hỏng'}\r\n"
        for row, (time, failed) in enumerate(rows)
    )
    return ("STT;Lô;Thời gian (h);Trạng thái\r\n" + "".join(lines)).encode("utf-8-sig")


def workbook(rows: Units) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Hours", "Status"])
        for row, (time, failed) in enumerate(rows, 1):
            sheet.write_row(row, 0, [time, "F" if failed else "S"])
    return file.getvalue()


def read(client: httpx.Client, file: bytes, rows: int) -> None:
    response = client.post("/v1/files/life-data", content=file).raise_for_status()
    if f"{rows:,} units" not in response.text:
        raise RuntimeError("the service did not read every row")


def main() -> int:
    writers: list[Callable[[Units], bytes]] = [plain_csv, vietnamese_csv, workbook]
    ratios = []
    print(f"{'file':16}{SMALL:>12,}{LARGE:>12,}   ratio (at most {LARGEST_RATIO})")
    with live_service() as service:
        for write in writers:
            small, large = (
                median_seconds(partial(read, service.client, write(units(rows)), rows), REPEATS)
                for rows in (SMALL, LARGE)
            )
            ratios.append(large / small)
            print(f"{write.__name__:16}{small:>10.2f} s{large:>10.2f} s{ratios[-1]:>8.1f}")
    return int(max(ratios) > LARGEST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
