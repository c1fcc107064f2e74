"""Reading a file of 1,000,000 rows may take at most 12 times as long as one of 100,000.
A sheet of 16,000 columns must be read or refused within 2 s.

Run as `python -m benchmarks.files`. The times are those of whole calls over loopback.
"""

import io
import sys
import time
from collections.abc import Callable
from statistics import median

import httpx
import numpy as np
import xlsxwriter

from benchmarks.harness import live_service

SMALL, LARGE = 100_000, 1_000_000
LARGEST_RATIO = 12
REPEATS = 3
COLUMNS, LONGEST_SECONDS = 16_000, 2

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


def wide_sheets() -> dict[str, bytes]:
    def text(rows: int, heading: str = "", columns: int = COLUMNS) -> bytes:
        lives = np.random.default_rng(1).integers(100, 10_000, (rows, columns)).tolist()
        headings = [[heading.format(at) for at in range(columns)]] if heading else []
        return "\n".join(",".join(map(str, row)) for row in headings + lives).encode()

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for row in range(20):
            sheet.write_row(row, 0, range(100, 100 + COLUMNS))
    return {
        "a list": text(1),
        "5 bare rows": text(5),
        "5 rows of lots": text(5, "Lot {}"),
        "100 rows of lots": text(100, "Lot {}"),
        "20 rows in xlsx": file.getvalue(),
        "10,000 lots of 5": text(5, "Lot {}", 10_000),
    }


def slowest_wide_sheet(client: httpx.Client) -> float:
    print(f"\n{COLUMNS:,} columns (at most {LONGEST_SECONDS} s)")
    medians = []
    for name, file in wide_sheets().items():
        times = []
        for _ in range(REPEATS):
            start = time.perf_counter()
            status = client.post("/v1/files/life-data", content=file).status_code
            times.append(time.perf_counter() - start)
        if status not in (200, 413):
            raise RuntimeError(f"the service answered {status}")
        medians.append(median(times))
        print(f"{name:20}{medians[-1]:>6.2f} s  {'read' if status == 200 else 'refused'}")
    return max(medians)


def main() -> int:
    writers: list[Callable[[Units], bytes]] = [plain_csv, vietnamese_csv, workbook]
    ratios = []
    print(f"{'file':16}{SMALL:>12,}{LARGE:>12,}   ratio (at most {LARGEST_RATIO})")
    with live_service() as service:
        for write in writers:
            small, large = compare(service.client, write)
            ratios.append(large / small)
            print(f"{write.__name__:16}{small:>10.2f} s{large:>10.2f} s{ratios[-1]:>8.1f}")
        slowest = slowest_wide_sheet(service.client)
    return int(max(ratios) > LARGEST_RATIO or slowest > LONGEST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
