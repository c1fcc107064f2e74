"""The command's parsers: one that finds the service and the analysis, then the analysis's own."""

import argparse
import os
import re
import textwrap
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NoReturn

from app.command.contract import Analysis, Contract
from app.command.terminal import CommandError, Status

USAGE = "lifetest run {} [FILE] [--output FILE] [--url URL] [OPTIONS]"
EXAMPLES = """examples:
  lifetest run weibull/fit examples/bearings.csv --reliability-times 500
  lifetest run weibull/fit examples/bearings.csv --output report.pdf
  lifetest run life/ranking --help

exit status: 0 done, 1 refused, 2 wrong use, 3 some lots not fitted, 4 no service"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CommandError(Status.MISUSED, f"{message}. --help lists the options.")


def general_parser(name: str = "ANALYSIS", formats: str = "") -> argparse.ArgumentParser:
    parser = _Parser(
        usage=USAGE.format(name),
        description="Analyse a spreadsheet (CSV, text, xlsx, xls, ods) or a JSON request.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        add_help=False,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("analysis", nargs="?", help=argparse.SUPPRESS)
    add("file", nargs="?", metavar="FILE", help="a spreadsheet, a JSON request, or - for stdin")
    add("-h", "--help", action="store_true", help="show this help; after ANALYSIS, its options")
    add("-o", "--output", metavar="FILE", help="its suffix gives the format (default: a summary)")
    add("--format", help=f"in place of the suffix: {formats or 'txt, json, csv, png, pdf, ...'}")
    languages = "of summaries, warnings, plots and reports (default: en)"
    add("--language", choices=("en", "vi", "zh"), default="en", help=languages)
    add("--url", help="of a running service (default: compute in this process)")
    add(
        "--api-key",
        metavar="KEY",
        default=os.environ.get("LIFETEST_API_KEY"),
        help="for --url (default: LIFETEST_API_KEY, which other users cannot see)",
    )
    parser.set_defaults(lot=None, reader=None, steps=None, csv_decimal=None)
    return parser


def overview(contract: Contract) -> str:
    parser = general_parser()
    listed = (f"  {one.name:35}{one.route.summary}" for one in contract.analyses())
    heading = "analyses (a subject alone, such as weibull, means its first):"
    parser.epilog = "\n".join([heading, *listed, "", EXAMPLES])
    return parser.format_help()


def named_analysis(contract: Contract, name: str) -> Analysis:
    if analysis := contract.find(name):
        return analysis
    names = [one.name for one in contract.analyses()]
    near = [one for one in names if name in one] or get_close_matches(name, names)
    hint = f"Did you mean {' or '.join(near)}?" if near else "lifetest run --help lists them."
    if "." in name:
        hint = f"Name one before the file, as in: lifetest run weibull/fit {name}"
    raise CommandError(Status.MISUSED, f"There is no analysis {name!r}. {hint}")


def analysis_parser(analysis: Analysis) -> argparse.ArgumentParser:
    parser, route = general_parser(analysis.name, ", ".join(analysis.formats)), analysis.route
    parser.description = textwrap.fill(" ".join(f"{route.summary}. {route.description}".split()))
    if analysis.readers and {"lots", "sample"} & route.fields.keys():
        parser.add_argument("--lot", metavar="NAME", help="analyse only this lot of the file")
    if len(analysis.readers) > 1:
        usual = next(iter(analysis.readers))
        words = f"what the spreadsheet holds (default: {usual})"
        parser.add_argument("--reader", choices=analysis.readers, help=words)
    if analysis.step_readers:
        words = "a table of the steps of stress; FILE then holds the times of the units on them"
        parser.add_argument("--steps", metavar="TABLE", help=words)
    if "csv" in analysis.formats:
        words = "of CSV output; comma brings semicolons (default: by --language)"
        parser.add_argument("--csv-decimal", choices=("point", "comma"), help=words)
    return parser


def parsed(parser: argparse.ArgumentParser, words: Sequence[str]) -> argparse.Namespace:
    arguments, unknown = parser.parse_known_intermixed_args(words)
    if unknown:
        parser.error(_fault_in(unknown, parser))
    return arguments


def _fault_in(unknown: list[str], parser: argparse.ArgumentParser) -> str:
    flag = next((one.partition("=")[0] for one in unknown if one.startswith("-")), None)
    if flag is None:
        return f"{unknown[0]!r} is one word too many. Give one FILE, and lists with commas"
    near = get_close_matches(flag, re.findall(r"(?m)^  (--[\w-]+)", parser.format_help()), 1, 0.75)
    return f"There is no flag {flag}" + "".join(f". Try {one}" for one in near)
