"""The service's refusal, in terms of the command's flags."""

import re
from collections.abc import Iterable, Iterator

from app.command import flags
from app.command.contract import Json


def refusal_lines(problem: Json, declared: flags.Options) -> Iterator[str]:
    code, faults = problem["code"], problem["errors"]
    # A report's request, which a summary uses too, has the analysis's under this name.
    detail = problem["detail"].replace("/request/", "/", 1).replace("/request:", "The request:", 1)
    pointers = [fault["pointer"].removeprefix("/request") for fault in faults]
    named = [_options_at(pointer, declared) for pointer in pointers]
    if pointers == ["/bundle"]:
        detail, faults = "That service is older than this command. Ask it for --format json.", []
    elif code == "invalid_request" and all(named) and any(one["message"] for one in faults):
        detail = "A value is missing or not allowed."
    elif code != "invalid_request":
        detail = flags.with_flags(detail, declared)
    yield f"error: {code}: {detail}"
    if code == "unauthorized":
        yield "  Set LIFETEST_API_KEY, or give --api-key."
    for fault, pointer, options in zip(faults, pointers, named, strict=False):
        place = ", ".join(flags.usage_of(path, schema) for path, schema in options.items())
        message = flags.with_flags(fault["message"], declared)
        if fault["message"] not in detail and message not in detail:
            meaning = flags.description_of(*options.values()) if len(options) == 1 else ""
            said = f"{place}: {message} {meaning}" if place else f"{pointer}: {fault['message']}"
            yield f"  {said}".rstrip()
        elif place:
            yield f"  {'Set' if code == 'ambiguous_file' else 'Check'} {place}"
    if code.endswith("_file") and "reader" in declared:
        yield f"  For another kind of table, set {flags.usage_of('reader', declared['reader'])}"


def under_steps(problem: Json, names: Iterable[str]) -> Json:
    """A refusal of the table of steps, whose reader's options have flags of their own."""
    option = re.compile(f"`({'|'.join(names)})`")
    detail = "In the table of steps: " + option.sub(r"`steps/\1`", problem["detail"])
    faults = [{"pointer": "/steps" + one["pointer"], "message": ""} for one in problem["errors"]]
    return problem | {"detail": detail, "errors": faults}


def _options_at(pointer: str, declared: flags.Options) -> flags.Options:
    place = pointer.lstrip("/") + "/"
    return {
        path: schema
        for path, schema in declared.items()
        if place.startswith(f"{path}/") or path.startswith(place)
    }
