"""The zip archive of XML parts that an xlsx or an ods file is.

The parts are streamed. Libraries that load a sheet whole allocate the rectangle out to its farthest
cell, and give the same empty value for a blank, an error and a formula that was never calculated.
"""

import io
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from app.compute.errors import TooLargeError, UnreadableFileError

MAX_UNPACKED_BYTES = 400 * 2**20
MAX_PACKING_RATIO = 200
MAX_DEPTH = 100
MAX_ELEMENTS = 500_000
"""Of sheets, styles or merged cells."""
_ALWAYS_ALLOWED_BYTES = 16 * 2**20
_CHUNK_BYTES = 2**16

Attributes = dict[str, str]


class PartReader:
    """Receives the elements of a part, by their names without a prefix."""

    def open(self, name: str, attributes: Attributes) -> None:
        """An element begins."""

    def close(self, name: str, text: str) -> None:
        """An element ends. `text` is what stands between the tag before and its end tag."""

    def between(self, text: str) -> None:
        """Text that stands before an element's start tag."""


class _ElementList(PartReader):
    def __init__(self, names: tuple[str, ...]) -> None:
        self.names = names
        self.found: list[tuple[str, Attributes]] = []

    def open(self, name: str, attributes: Attributes) -> None:
        if name in self.names:
            self.found.append((name, {k.rpartition(":")[2]: v for k, v in attributes.items()}))
            if len(self.found) > MAX_ELEMENTS:
                raise ValueError("absurdly many sheets or styles")


class Archive:
    def __init__(self, file: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(file))
        self._parts = {p.filename.replace("\\", "/").lower(): p for p in self._zip.infolist()}
        # zipfile gives no more of a part than its declared size, so the sizes can be trusted.
        unpacked = sum(part.file_size for part in self._zip.infolist())
        limit = min(MAX_UNPACKED_BYTES, max(_ALWAYS_ALLOWED_BYTES, MAX_PACKING_RATIO * len(file)))
        if unpacked > limit:
            raise TooLargeError(
                f"The workbook would unpack to {unpacked:,} bytes, and the limit for a file of its "
                f"size is {limit:,}. Copy the table to a new workbook, or save it as CSV."
            )
        # Many sheets may point to one part, so what is read counts too.
        self._bytes_left = limit

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def elements(self, part: str, *names: str) -> list[tuple[str, Attributes]]:
        reader = _ElementList(names)
        self.read(part, reader)
        return reader.found

    def read(self, part: str, reader: PartReader) -> None:
        for _ in self.stream(part, reader):
            pass

    def stream(self, part: str, reader: PartReader) -> Iterator[None]:
        """Feed the part to the reader, and pause after each chunk."""
        entry = self._parts[part.lower()]
        self._bytes_left -= entry.file_size
        if self._bytes_left < 0 or entry.compress_type > zipfile.ZIP_DEFLATED:
            raise ValueError("no spreadsheet program writes such an archive")
        parser = _parser_for(reader)
        with self._zip.open(entry) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                parser.Parse(chunk)
                # expat scans an unfinished tag anew with each chunk.
                if stream.tell() - parser.CurrentByteIndex > 16 * _CHUNK_BYTES:
                    raise ValueError("a tag is absurdly long")
                yield
        parser.Parse(b"", True)
        yield


def _parser_for(reader: PartReader) -> expat.XMLParserType:
    texts: list[str] = []
    names: list[str] = []

    def start(name: str, attributes: Attributes) -> None:
        if texts:
            reader.between("".join(texts))
            texts.clear()
        names.append(name.rpartition(":")[2])
        if len(names) > MAX_DEPTH:
            raise ValueError("elements are nested absurdly deep")
        reader.open(names[-1], attributes)

    def end(_: str) -> None:
        reader.close(names.pop(), "".join(texts))
        texts.clear()

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = texts.append
    parser.StartDoctypeDeclHandler = _refuse_doctype
    return parser


def _refuse_doctype(*_: object) -> None:
    raise UnreadableFileError(
        "The workbook declares XML entities, which no spreadsheet program does. Save it again."
    )
