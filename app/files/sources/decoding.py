"""Bytes to text, in the encodings that Windows and spreadsheets save."""

import codecs
import re
from contextlib import suppress

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.roles import CHINESE_WORD
from app.files.wording import quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CHARACTER_SETS = re.compile(r"utf-(8|16|32).*|cp\d+|iso8859-\d+|ascii|(gb|big5|shift|euc|mac).*")
_PYTHON_NAMES = {"gbk": "gb18030"}
_SAMPLE_BYTES = 65_536
_NOT_TEXT = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_MARKUP = re.compile(r"\s*(<[?!a-zA-Z]|\{\s*\"|\{\\rtf|\[\s*[\[{]|%PDF)")
_INVISIBLE = re.compile("[\0\x1a\ufeff\u200b\u200e\u200f]")
# Windows-1258 writes a tone as a byte of its own after the vowel, and has đ, ơ and ư.
_MARKED_VOWELS, _TONES = (
    rb"\xc2\xc3\xca\xd4\xd5\xdd\xe2\xe3\xea\xf4\xf5\xfd",
    rb"\xcc\xd2\xde\xec\xf2",
)
_VIETNAMESE = re.compile(rb"(?i)[aeiouy%b][%b]|[\xd0\xf0\xfd]" % (_MARKED_VOWELS, _TONES))
_ACCENT_IN_A_WORD = re.compile(
    rb"[a-z][\x80-\xff]{2}[a-z]|[A-Za-z][%b][%b]" % (_MARKED_VOWELS, _TONES)
)
_TWO_WIDE_CHARACTERS = re.compile(rb"(?:[\t-~]\0){2}|(?:\0[\t-~]){2}")


def decode(file: bytes, encoding: str | None, notes: list[str]) -> str:
    name = encoding or _detect(file)
    try:
        text = file.decode(_codec(name))
    except UnicodeDecodeError as error:
        line = file.count(b"\n", 0, error.start) + 1
        raise UnreadableFileError(
            f"Line {line} is not text in the encoding {name}. Send CSV, xlsx, xls or ods; for "
            "text, save it as UTF-8 or give `encoding`.",
            "/encoding",
        ) from None
    sample = text[:_SAMPLE_BYTES]
    if len(_NOT_TEXT.findall(sample)) > len(sample) / 50 or _MARKUP.match(sample.lstrip("\ufeff")):
        raise UnreadableFileError(
            "The file is neither a table of text nor a workbook. Save it as CSV, xlsx, xls or "
            "ods, and send its bytes as the whole body."
        )
    if name != "utf-8":
        hint = "" if encoding or name.startswith("utf") else " If names look wrong, set `encoding`."
        notes.append(f"The text was decoded as {name}.{hint}")
    return _INVISIBLE.sub("", text)


def _codec(name: str) -> str:
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(name).name
        if _CHARACTER_SETS.fullmatch(codec):
            return _PYTHON_NAMES.get(codec, codec)
    raise UnreadableFileError(
        f"The encoding {quoted(name)} is unknown. Give one such as utf-8, utf-16, gbk, "
        "windows-1252 or windows-1258.",
        "/encoding",
    )


def _detect(file: bytes) -> str:
    for mark, name in _MARKS.items():
        if file.startswith(mark):
            return name
    sample = file[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    # Chinese has few zero bytes in UTF-16, but the numbers and line ends among it have theirs.
    is_wide = _TWO_WIDE_CHARACTERS.search(sample) and abs(even - odd) > (even + odd) / 2
    if is_wide or abs(even - odd) > len(sample) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    if file.isascii():
        return "utf-8"
    as_utf8, as_gbk = _decoded(file, "utf-8"), _decoded(file, "gb18030")
    # A few Chinese words in GBK, such as 状态 and 失效, happen to be valid two-byte UTF-8.
    if as_utf8 and re.search("[^\0-\u07ff]", as_utf8):
        return "utf-8"
    if as_gbk and CHINESE_WORD.search(as_gbk[:_SAMPLE_BYTES]):
        return "gbk"
    if as_utf8:
        return "utf-8"
    if _decoded(file, "gb2312") and not _ACCENT_IN_A_WORD.search(file):
        return "gbk"
    _refuse_damaged_utf8(file)
    return "windows-1258" if _VIETNAMESE.search(file) else "windows-1252"


def _decoded(file: bytes, codec: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return file.decode(codec)
    return None


def _refuse_damaged_utf8(file: bytes) -> None:
    """Read as a code page, such a file would lose its headings without any error."""
    text = file.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise AmbiguousFileError(
            f"The file is mostly UTF-8, but line {line} is not. Save it again as UTF-8, or give "
            "`encoding`.",
            "/encoding",
        )
