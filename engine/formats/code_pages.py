"""Text that is not UTF-8. Nothing in the bytes names a code page, so the choice is a guess."""

import re

WESTERN = "cp1252"

_SAMPLE_BYTES = 1 << 20
_SAMPLE_WORDS = 2000
# With fewer accented or non-Latin bytes than this, a statistical detector is mostly wrong.
_ENOUGH_BYTES = 100
_ASCII = bytes(range(128))
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}")
# Three accents in a row, or a byte that Western text lacks and that begins a Japanese letter.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81-\x83\x88\x89\x8b\x8d\x8f\x90\x9d]")
# How everyday words look in each code page. Hangul lies within the range of Chinese, so it takes
# several syllables to tell.
_SHAPES = {
    "cp1251": rb"(?=.*[\xe0-\xff]{2})(?:[\0-\x7f]|[\xc0-\xdf\xa8]{3,}+(?![\x80-\xff])"
    rb"|[\xc0-\xdf\xa8]?[\xe0-\xff\xb3\xb8\xb9\xba\xbf]++(?![\x80-\xff]))++",
    "cp932": rb"(?:[\0-\x7f]|[\x81-\x83\x88-\x9f][\x40-\xfc])++",
    "cp949": rb"(?:[\0-\x7f]*+[\xb0-\xc8][\xa1-\xfe]){5,}+[\0-\x7f]*+",
    "gbk": rb"(?:[\0-\x7f]|[\xa1-\xa3\xa8\xb0-\xd7][\xa1-\xfe])++",
}
_WINDOWS = [*_SHAPES, "gb18030", "cp950", "euc_jp", "cp874", *(f"cp125{n}" for n in range(9))]
_STRAYS = {
    0xDC00 + byte: bytes([byte]).decode(WESTERN, "ignore") or chr(byte) for byte in range(128, 256)
}


def decode_legacy(data: bytes) -> tuple[str, str]:
    """The text, and the code page that was assumed."""
    page = _guess(data)
    try:
        if page != WESTERN or not _UTF8_LETTER.search(data):
            return data.decode(page), page
    except UnicodeDecodeError:
        pass
    # Western text is hardly ever valid UTF-8 by chance, so a file that two editors have saved
    # keeps the letters of both.
    return data.decode("utf-8", "surrogateescape").translate(_STRAYS), WESTERN


def _guess(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 100) if first else 0
    found = re.findall(rb"[^\0-\x3f]+", data[start : start + _SAMPLE_BYTES])
    words = [word for word in dict.fromkeys(found) if not word.isascii()][:_SAMPLE_WORDS]
    sample = b" ".join(words)
    if _mostly_utf8(sample) or _is_western(words):
        return WESTERN
    shaped = next((page for page, shape in _SHAPES.items() if re.fullmatch(shape, sample)), None)
    if shaped and len(sample.translate(None, _ASCII)) < _ENOUGH_BYTES:
        return shaped

    import charset_normalizer

    best = charset_normalizer.from_bytes(sample, cp_isolation=_WINDOWS).best()
    return best.encoding if best is not None else shaped or WESTERN


def _mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    return 2 * stray <= len(text) - len(text.encode("ascii", "ignore")) - stray


def _is_western(words: list[bytes]) -> bool:
    """Accents stand among Latin letters, or alone; a pair on its own is another script."""
    plain = [_UTF8_LETTER.sub(b"e", word) if re.search(rb"[a-z]", word) else word for word in words]
    pairs = sum(re.fullmatch(rb"[\x80-\xff]{2}", word) is not None for word in plain)
    return 2 * pairs <= len(words) and not any(map(_NOT_WESTERN.search, plain))
