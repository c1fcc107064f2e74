"""One run: a file and flags in, a result out, and what else there is to say on standard error."""

from argparse import Namespace
from base64 import b64decode
from collections.abc import Sequence
from dataclasses import dataclass

import orjson

from app.command import flags, inputs
from app.command.arguments import analysis_parser, general_parser, named_analysis, overview, parsed
from app.command.contract import Analysis, Json, Route
from app.command.outputs import Output
from app.command.plain_text import plain_text
from app.command.refusals import refusal_lines, under_steps
from app.command.remarks import Remark, remark_lines, remarks_in, remarks_in_csv
from app.command.service import RefusalError, Service, client_for
from app.command.terminal import CommandError, Status, printable, tell

Result = tuple[bytes, list[Remark]]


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
            arguments = parsed(parser, words)
            return _Run(service, analysis, arguments, flags.Given(arguments), declared).finish()
    except RefusalError as refusal:
        tell(*refusal_lines(refusal.problem, declared))
        return Status.REFUSED
    except CommandError as error:
        tell(f"error: {error.lines[0]}", *error.lines[1:])
        return error.status


@dataclass(frozen=True)
class _Run:
    service: Service
    analysis: Analysis
    arguments: Namespace
    given: flags.Given
    declared: flags.Options

    def finish(self) -> Status:
        arguments = self.arguments
        sources = arguments.file, arguments.steps
        output = Output.checked(arguments.output, arguments.format, self.analysis, sources)
        request, report = self._request()
        if arguments.lot is not None:
            request = inputs.with_only_lot(request, arguments.lot)
        route, request = inputs.routed(request, self.analysis, output.format)
        if output.format in self.analysis.presentations:
            content, remarks = self._presented(request, report, output.format)
        elif output.format == "txt":
            content, remarks = self._summarised(route, request, report)
        else:
            content, remarks = self._answered(route, request, output.format)
        output.write(content)
        tell(*(flags.with_flags(line, self.declared) for line in remark_lines(remarks)))
        has_gaps = route is self.analysis.batch and any(one.kind != "warning" for one in remarks)
        return Status.SOME_LOTS_REFUSED if has_gaps else Status.DONE

    def _request(self) -> tuple[Json, Json]:
        """With the rest of a report's request. A flag overrides a JSON file."""
        if self.arguments.file is None and self.analysis.readers:
            message = f"{self.analysis.name} needs a FILE of data, or - for standard input."
            raise CommandError(Status.MISUSED, message)
        content = inputs.content_of(self.arguments.file)
        options = self.given.take(flags.request_options(self.analysis))
        if self.arguments.steps is not None:
            return flags.overlay({"levels": [self._stepped_level(content)]}, options), {}
        if inputs.is_json(self.arguments.file, content):
            request, report = inputs.json_request(content)
            return flags.overlay(request, options), report
        if not self.analysis.readers:
            message = f"{self.analysis.name} reads no spreadsheet. Give a JSON request, or flags."
            raise CommandError(Status.MISUSED, message)
        reader = self.analysis.readers[self.arguments.reader or next(iter(self.analysis.readers))]
        query = self.given.take(reader.query)
        request = self._read(reader, content, query)["request"]
        # What the reader has made of an option stands.
        settled = query.keys() & request.keys()
        options = {path: value for path, value in options.items() if path not in settled}
        return flags.overlay(request, options), {}

    def _stepped_level(self, content: bytes) -> Json:
        assert self.analysis.step_readers
        of_sample, of_steps = self.analysis.step_readers
        table = inputs.content_of(self.arguments.steps)
        lots = self._read(of_sample, content, self.given.take(of_sample.query))["request"]["lots"]
        options = self.given.take(flags.step_options(self.analysis))
        try:
            reading = self._read(of_steps, table, flags.overlay({"steps": {}}, options)["steps"])
        except RefusalError as refusal:
            raise RefusalError(under_steps(refusal.problem, of_steps.query)) from None
        return {"steps": reading["steps"], "sample": inputs.only_sample(lots)}

    def _read(self, reader: Route, content: bytes, query: Json) -> Json:
        language = self._language() if "language" in reader.query else {}
        reading = self.service.read(reader.path, content, query | language)
        said = [*(f"note: {note}" for note in reading["notes"]), *remark_lines(remarks_in(reading))]
        tell(*(flags.with_flags(line, self.declared) for line in said))
        return reading

    def _answered(self, route: Route, request: Json, kind: str) -> Result:
        if kind == "csv":
            decimal = {"decimal": self.arguments.csv_decimal} if self.arguments.csv_decimal else {}
            content = self._post(route, request, {"format": kind, **decimal})
            return content, list(remarks_in_csv(content))
        content = self._post(route, request, {})
        return content + b"\n", list(remarks_in(orjson.loads(content)))

    def _summarised(self, route: Route, request: Json, report: Json) -> Result:
        # Imported here, so that help and the other outputs load no catalogue of texts.
        from app.command.summary import SUMMARIES, method_facts, sample_facts, summary

        language, report_route = self.arguments.language, self.analysis.report
        if route.path in SUMMARIES:
            answer = orjson.loads(self._post(route, request, {}))
            blocks = summary(route, request, answer, language)
        elif report_route:
            body = report | {"request": request}
            bundle = orjson.loads(self._post(report_route, body, {"bundle": "summary"}))
            answer = bundle["answer"]
            blocks = [*bundle["summary"], *method_facts(answer, language)]
        else:
            # An analysis of a newer service.
            return self._answered(route, request, "json")
        text = plain_text([*blocks, *sample_facts(answer, language)])
        return text.encode(), list(remarks_in(answer))

    def _presented(self, request: Json, report: Json, kind: str) -> Result:
        route, body = self.analysis.presentations[kind], request
        query = self.given.take(route.query) | {"format": kind, "bundle": "file"}
        if "request" in route.fields:
            details = self.given.take(flags.detail_options(route.fields))
            body = flags.overlay(report | {"request": request}, details)
        bundle = orjson.loads(self._post(route, body, query))
        return b64decode(bundle["file"]), list(remarks_in(bundle["answer"]))

    def _post(self, route: Route, body: Json, query: Json) -> bytes:
        self.given.check_all_taken()
        return self.service.post(route.path, body, query | self._language())

    def _language(self) -> Json:
        return {} if self.arguments.language == "en" else {"language": self.arguments.language}


def _help(text: str, general: Namespace) -> Status:
    print(*map(printable, text.splitlines()), sep="\n", flush=True)
    return Status.DONE if general.help else Status.MISUSED
