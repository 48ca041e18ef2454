"""From a file's bytes to its text: unpacking, encodings and line endings."""

import codecs
import gzip
import io
import lzma
import re
import zlib

from engine.errors import InputError
from engine.limits import MAX_FILE_BYTES

_BLOCK_BYTES = 1 << 22
_SAMPLE_WORDS = 2000
# The little-endian UTF-32 mark begins with the UTF-16 one, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_ARCHIVES = {b"PK\x03\x04": "zip", b"BZh91AY": "bzip2", b"\x28\xb5\x2f\xfd": "zstd"}
_LIMIT = f"the limit of {MAX_FILE_BYTES // 10**6} MB"


def unpack(name: str, data: bytes) -> bytes:
    """`data`, unpacked if its first bytes are those of gzip or xz, and within the size limit."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than {_LIMIT}", name)
    for magic, archive in _OTHER_ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"this is a {archive} archive: unpack it, or use .gz or .xz", name)
    if data.startswith(b"\x1f\x8b"):
        return _read_within_limit(name, gzip.GzipFile(fileobj=io.BytesIO(data)))
    if data.startswith(b"\xfd7zXZ\x00"):
        return _read_within_limit(name, lzma.LZMAFile(io.BytesIO(data)))
    return data


def _read_within_limit(name: str, stream: io.BufferedIOBase) -> bytes:
    with stream, io.BytesIO() as unpacked:
        try:
            while block := stream.read(_BLOCK_BYTES):
                unpacked.write(block)
                if unpacked.tell() > MAX_FILE_BYTES:
                    raise InputError(f"the archive unpacks to more than {_LIMIT}", name)
        except (OSError, EOFError, lzma.LZMAError, zlib.error):
            raise InputError("the archive is damaged or cut short", name) from None
        return unpacked.getvalue()


def decode(name: str, data: bytes) -> str:
    """The text of `data`, with every line ending as a line feed and no byte-order mark."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the {encoding.upper()} text is damaged or cut short", name) from None
        text = _decode_legacy(name, data.removeprefix(codecs.BOM_UTF8))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # DOS programs end a file with Ctrl-Z, and joined files have marks in the middle.
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError("this is binary data, not text", name, line)
    return text


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by a byte-order mark or by a zero in every other byte."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) // 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_damaged_utf8(name: str, data: bytes) -> None:
    """Read as a code page, UTF-8 with a stray byte would have all its other names garbled."""
    text = data.decode("utf-8", "replace")
    stray = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - stray
    if 0 < 2 * stray <= sound:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError("this line is not UTF-8 like the rest; save the file as UTF-8", name, line)


def _decode_legacy(name: str, data: bytes) -> str:
    """Decode a legacy code page. Only names and comments depend on which one is chosen."""
    if b"\x00" in data:
        raise InputError("this is binary data, not text", name, 1)
    _refuse_damaged_utf8(name, data[:_BLOCK_BYTES])
    # Lone accented letters are too little for a detector, and nearly always Western European.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return data.decode("cp1252")

    import charset_normalizer

    words = [word for word in data[:_BLOCK_BYTES].split() if not word.isascii()]
    guess = charset_normalizer.from_bytes(b" ".join(words[:_SAMPLE_WORDS])).best()
    try:
        if guess is not None and b"az09 {;}\n".decode(guess.encoding) == "az09 {;}\n":
            return data.decode(guess.encoding)
    except UnicodeDecodeError:
        pass
    return data.decode("latin-1")
