"""Reading a file of 1,000,000 rows may take at most 12 times as long as one of 100,000.
So may a sheet of 16,000 columns beside one of 1,600, and with a few rows at most 2 s.

Run as `python -m benchmarks.files`. The times are those of whole calls over loopback.
"""

import io
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import httpx
import numpy as np
import xlsxwriter

from benchmarks.harness import live_service

SMALL, LARGE = 100_000, 1_000_000
LARGEST_RATIO = 12
REPEATS = 3
COLUMNS, FEW_ROWS, LONGEST_SECONDS = 16_000, 5, 2

Units = list[tuple[float, bool]]


def units(rows: int) -> Units:
    times = np.round(1000 * np.random.default_rng(1).weibull(1.5, rows) + 1, 2)
    return [(life, life < 1500) for life in times.tolist()]


def plain_csv(rows: Units) -> bytes:
    lines = (f"{life},{'failed' if failed else 'suspended'}\n" for life, failed in rows)
    return ("time,status\n" + "".join(lines)).encode()


def vietnamese_csv(rows: Units) -> bytes:
    """With serial numbers, lots of 100, decimal commas and points between thousands."""
    swapped = str.maketrans(",.", ".,")
    lines = (
        f"{row + 1};L{row // 100};{f'{life:,.2f}'.translate(swapped)};"
        f"{'Hỏng' if failed else 'Không hỏng'}\r\n"
        for row, (life, failed) in enumerate(rows)
    )
    return ("STT;Lô;Thời gian (h);Trạng thái\r\n" + "".join(lines)).encode("utf-8-sig")


def workbook(rows: Units) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Hours", "Status"])
        for row, (life, failed) in enumerate(rows, 1):
            sheet.write_row(row, 0, [life, "F" if failed else "S"])
    return file.getvalue()


def seconds(client: httpx.Client, file: bytes, rows: int) -> float:
    start = time.perf_counter()
    response = client.post("/v1/files/life-data", content=file).raise_for_status()
    elapsed = time.perf_counter() - start
    if f"{rows:,} units" not in response.text:
        raise RuntimeError("the service did not read every row")
    return elapsed


def compare(client: httpx.Client, write: Callable[[Units], bytes]) -> tuple[float, float]:
    """The sizes take turns, so that a change in the machine's load falls on both."""
    small, large = write(units(SMALL)), write(units(LARGE))
    seconds(client, small, SMALL)
    small_times, large_times = [], []
    for _ in range(REPEATS):
        small_times += [seconds(client, small, SMALL) for _ in range(3)]
        large_times.append(seconds(client, large, LARGE))
    return median(small_times), median(large_times)


def wide_text(rows: int, columns: int, heading: str = "") -> bytes:
    lives = np.random.default_rng(1).integers(100, 10_000, (rows, columns)).tolist()
    headings = [[heading.format(at) for at in range(columns)]] if heading else []
    return "\n".join(",".join(map(str, row)) for row in headings + lives).encode()


def wide_workbook(rows: int, columns: int) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for row in range(rows):
            sheet.write_row(row, 0, range(100 + row, 100 + row + columns))
    return file.getvalue()


WIDE_SHEETS: dict[str, tuple[int, Callable[[int, int], bytes]]] = {
    "a list": (1, wide_text),
    "5 bare rows": (5, wide_text),
    "5 rows of lots": (5, partial(wide_text, heading="Lot {}")),
    "100 rows of lots": (100, partial(wide_text, heading="Lot {}")),
    "20 rows in xlsx": (20, wide_workbook),
}


def wide_sheets_are_quick(client: httpx.Client) -> bool:
    print(f"\n{'columns':16}{COLUMNS // 10:>12,}{COLUMNS:>12,}")
    are_quick = True
    for name, (rows, write) in WIDE_SHEETS.items():
        files = [(write(rows, columns), rows * columns) for columns in (COLUMNS // 10, COLUMNS)]
        rounds = [[seconds(client, *file) for file in files] for _ in range(REPEATS)]
        narrow, wide = np.median(rounds, axis=0)
        print(f"{name:16}{narrow:>10.2f} s{wide:>10.2f} s{wide / narrow:>8.1f}")
        are_quick &= wide <= LARGEST_RATIO * narrow and (rows > FEW_ROWS or wide <= LONGEST_SECONDS)
    return are_quick


def main() -> int:
    writers: list[Callable[[Units], bytes]] = [plain_csv, vietnamese_csv, workbook]
    ratios = []
    print(f"{'file':16}{SMALL:>12,}{LARGE:>12,}   ratio (at most {LARGEST_RATIO})")
    with live_service() as service:
        for write in writers:
            small, large = compare(service.client, write)
            ratios.append(large / small)
            print(f"{write.__name__:16}{small:>10.2f} s{large:>10.2f} s{ratios[-1]:>8.1f}")
        are_quick = wide_sheets_are_quick(service.client)
    return int(max(ratios) > LARGEST_RATIO or not are_quick)


if __name__ == "__main__":
    sys.exit(main())
