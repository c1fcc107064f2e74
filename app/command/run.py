"""One run: a file and flags in, a result out, and what else there is to say on standard error."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import orjson

from app.command import flags, inputs
from app.command.arguments import analysis_parser, general_parser, named_analysis, overview
from app.command.contract import Analysis, Json, Route
from app.command.outputs import Output
from app.command.remarks import Remark, remark_lines, remarks_in, remarks_in_csv
from app.command.service import RefusalError, Service, client_for
from app.command.summary import summary
from app.command.terminal import CommandError, Status, printable, tell


def run(words: Sequence[str]) -> Status:
    declared: flags.Options = {}
    try:
        general, _ = general_parser().parse_known_intermixed_args(words)
        with client_for(general.url, general.api_key) as client:
            service = Service(client)
            contract = service.contract()
            if general.analysis is None:
                return _help(overview(contract), general)
            analysis = named_analysis(contract, general.analysis)
            parser = analysis_parser(analysis)
            declared = flags.declare(parser, analysis)
            if general.help:
                return _help(parser.format_help(), general)
            arguments = parser.parse_intermixed_args(words)
            return _Run(service, analysis, arguments, flags.Given(arguments), declared).finish()
    except RefusalError as refusal:
        tell(*_refusal_lines(refusal.problem, declared))
        return Status.REFUSED
    except CommandError as error:
        tell(f"error: {error.lines[0]}", *error.lines[1:])
        return error.status
    except KeyboardInterrupt:
        return Status.INTERRUPTED


@dataclass(frozen=True)
class _Run:
    service: Service
    analysis: Analysis
    arguments: Namespace
    given: flags.Given
    declared: flags.Options

    def finish(self) -> Status:
        arguments = self.arguments
        output = Output.checked(arguments.output, arguments.format, self.analysis, arguments.file)
        request, report = self._request()
        if arguments.lot is not None:
            request = inputs.with_only_lot(request, arguments.lot)
        route, request = inputs.routed(request, self.analysis, output.format)
        if output.format in self.analysis.presentations:
            content, remarks = self._presented(request, report, output.format)
        else:
            content, remarks = self._answered(route, request, output.format)
        output.write(content)
        tell(*remark_lines(remarks))
        has_gaps = route is self.analysis.batch and any(one.kind != "warning" for one in remarks)
        return Status.SOME_LOTS_REFUSED if has_gaps else Status.DONE

    def _request(self) -> tuple[Json, Json]:
        """With the rest of a report's request. A flag overrides a JSON file."""
        if self.arguments.file is None and self.analysis.readers:
            raise CommandError(Status.MISUSED, f"{self.analysis.name} needs a FILE of data.")
        content = inputs.content_of(self.arguments.file)
        options = self.given.take(flags.request_options(self.analysis))
        if inputs.is_json(self.arguments.file, content):
            request, report = inputs.json_request(content)
            return flags.overlay(request, options), report
        if not self.analysis.readers:
            message = f"{self.analysis.name} reads no spreadsheet. Give a JSON request, or flags."
            raise CommandError(Status.MISUSED, message)
        reader = self.analysis.readers[self.arguments.reader or next(iter(self.analysis.readers))]
        query = self.given.take(reader.query)
        language = self._language() if "language" in reader.query else {}
        reading = self.service.read(reader.path, content, query | language)
        said = [*(f"note: {note}" for note in reading["notes"]), *remark_lines(remarks_in(reading))]
        tell(*(flags.with_flags(line, self.declared) for line in said))
        # What the reader has made of an option stands.
        settled = query.keys() & reading["request"].keys()
        options = {path: value for path, value in options.items() if path not in settled}
        return flags.overlay(reading["request"], options), {}

    def _answered(self, route: Route, request: Json, kind: str) -> tuple[bytes, list[Remark]]:
        self.given.check_all_taken()
        if kind == "csv":
            decimal = {"decimal": self.arguments.csv_decimal} if self.arguments.csv_decimal else {}
            query = {"format": kind, **decimal, **self._language()}
            content = self.service.post(route.path, request, query)
            return content, list(remarks_in_csv(content))
        content = self.service.post(route.path, request, self._language())
        answer = orjson.loads(content)
        text = content + b"\n" if kind == "json" else summary(answer, route, request).encode()
        return text, list(remarks_in(answer))

    def _presented(self, request: Json, report: Json, kind: str) -> tuple[bytes, list[Remark]]:
        route, body = self.analysis.presentations[kind], request
        query = self.given.take(route.query) | {"format": kind} | self._language()
        if "request" in route.fields:
            details = self.given.take(flags.detail_options(route.fields))
            body = flags.overlay(report | {"request": request}, details)
        self.given.check_all_taken()
        content = self.service.post(route.path, body, query)
        # A file does not tell its warnings, and some plots are drawn where the analysis refuses.
        try:
            return content, self._answered(self.analysis.route, request, "json")[1]
        except RefusalError as refusal:
            return content, [Remark("warning", refusal.problem["code"], str(refusal), "")]

    def _language(self) -> Json:
        return {"language": self.arguments.language} if self.arguments.language else {}


def _help(text: str, general: Namespace) -> Status:
    print(*map(printable, text.splitlines()), sep="\n")
    return Status.DONE if general.help else Status.MISUSED


def _refusal_lines(problem: Json, declared: flags.Options) -> Iterator[str]:
    yield f"error: {problem['code']}: {flags.with_flags(problem['detail'], declared)}"
    if problem["code"] == "unauthorized":
        yield "  Set LIFETEST_API_KEY, or give --api-key."
    for fault in problem["errors"]:
        pointer = fault["pointer"].removeprefix("/request/").lstrip("/")
        at_fault = [
            flags.usage_of(path, schema)
            for path, schema in declared.items()
            if f"{pointer}/".startswith(f"{path}/") or path.startswith(f"{pointer}/")
        ]
        place = ", ".join(at_fault)
        if fault["message"] not in problem["detail"]:
            yield f"  {place or fault['pointer']}: {flags.with_flags(fault['message'], declared)}"
        elif place:
            yield f"  {'Set' if problem['code'] == 'ambiguous_file' else 'Check'} {place}"
