"""The shipped fonts, and what becomes of a character that they lack."""

import io
import re
import unicodedata
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font
from pylopdf_fonts_zh_cn import sans_path

from app.schemas.reports import ReportDetails

FAMILIES = ("DejaVu Sans", "Noto Sans SC")
REGULAR = Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
BOLD = REGULAR.with_name("DejaVuSans-Bold.ttf")
CHINESE = sans_path()

# Control, format (such as a change of direction), surrogate, private and unassigned characters.
_INVISIBLE = "C"
_BLANK_LINES = re.compile(r"\n{3,}")


@cache
def characters_of(font: Path) -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(font)).get_charmap()))


def has_glyph(character: str) -> bool:
    if unicodedata.category(character).startswith(_INVISIBLE):
        return character == "\n"
    in_both_weights = character in characters_of(REGULAR) and character in characters_of(BOLD)
    return in_both_weights or character in characters_of(CHINESE)


def chinese_subset(text: str) -> bytes | None:
    """A font of just the text's Chinese characters, for a browser that has none; None if none."""
    needed = (set(text) - characters_of(REGULAR)) & characters_of(CHINESE)
    if not needed:
        return None
    # A slow import, which few reports need.
    from fontTools import subset  # type: ignore[import-untyped]

    options = subset.Options(layout_features=[], hinting=False, name_IDs=["*"])
    options.drop_tables += ["BASE", "GDEF", "GPOS", "GSUB", "VORG", "vhea", "vmtx"]
    subsetter, content = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(unicodes=sorted(map(ord, needed)))
    with subset.load_font(CHINESE, options, dontLoadGlyphNames=True) as font:
        subsetter.subset(font)
        subset.save_font(font, content, options)
    return content.getvalue()


def printable(details: ReportDetails) -> tuple[ReportDetails, bool]:
    """The details with [U+0E01] for each character that has no glyph, and whether there was any."""
    lacking = False

    def spelt(text: str) -> str:
        nonlocal lacking
        # Windows-1258 keeps Vietnamese tone marks apart from their letters.
        lines = unicodedata.normalize("NFC", text).replace("\t", " ").splitlines()
        text = _BLANK_LINES.sub("\n\n", "\n".join(line.strip() for line in lines)).strip()
        lacking |= not all(map(has_glyph, text))
        return "".join(one if has_glyph(one) else f"[U+{ord(one):04X}]" for one in text)

    changed = {
        name: spelt(value) if isinstance(value, str) else [spelt(text) for text in value]
        for name, value in details
        if value
    }
    return details.model_copy(update=changed), lacking
