"""Guess how a file of text was encoded."""

import codecs

_MARKS = {  # the longer first, since it starts as another does
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [*(f"cp{n}" for n in (1252, *range(1250, 1259), 874, 932, 936, 949, 950)), "macroman"]


def likely_encodings(data: bytes) -> list[str]:
    """Return one encoding if the bytes settle it, or else the code pages, the commonest first.

    A byte-order mark decodes to a character, so that the text encodes to the same bytes again.
    """
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    if data.count(0) > len(data) / 8:  # in UTF-16, half of each digit's bytes are 0
        return ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    return ["utf-8"] if data.decode(errors="ignore").encode() == data else _CODE_PAGES
