"""The shipped fonts, and what becomes of a character that they lack."""

import io
import unicodedata
from dataclasses import is_dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font
from pylopdf_fonts_zh_cn import sans_path

FAMILIES = ("DejaVu Sans", "Noto Sans SC")
REGULAR = Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
BOLD = REGULAR.with_name("DejaVuSans-Bold.ttf")
CHINESE = sans_path()

# Control, format (such as a change of direction), surrogate, private and unassigned characters.
_INVISIBLE = "C"

ShownT = TypeVar("ShownT")


@cache
def characters_of(font: Path) -> frozenset[str]:
    return frozenset(map(chr, FT2Font(str(font)).get_charmap()))


@lru_cache(maxsize=4096)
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


def printable(shown: ShownT) -> tuple[ShownT, bool]:
    """A document or charts with [U+0E01] for each character without a glyph, and if there was any.

    It visits every text, since a lot's or a mode's name can stand anywhere.
    """
    lacking = False

    def spelt(node: Any) -> Any:
        nonlocal lacking
        if isinstance(node, str):
            # Windows-1258 keeps Vietnamese tone marks apart from their letters.
            text = unicodedata.normalize("NFC", node)
            missing = {ord(one): f"[U+{ord(one):04X}]" for one in set(text) if not has_glyph(one)}
            lacking |= bool(missing)
            return text.translate(missing)
        if isinstance(node, list | tuple):
            return [spelt(part) for part in node]
        if isinstance(node, dict):
            return {key: spelt(part) for key, part in node.items()}
        if is_dataclass(node) and not isinstance(node, type):
            return replace(node, **spelt(vars(node)))
        return node

    return spelt(shown), lacking
