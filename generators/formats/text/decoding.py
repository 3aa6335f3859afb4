"""The one place where files are opened, unzipped and decoded."""

import codecs
import gzip
import io
import re
import zlib
from dataclasses import dataclass
from pathlib import Path

from generators.output.safe_writing import PathLike
from generators.output.wording import warn

LARGEST_FILE = 2**31
"""In bytes, also once unzipped."""

_UNZIPPED_AT_ONCE = 2**27
_ENCODING_SAMPLE = 2**16
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_NOT_READ = {
    b"PK\x03\x04": "a workbook or a zip archive; save the sheet as CSV, or unpack the archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\xfd7zXZ": "packed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2; unpack it, or use gzip",
}


@dataclass(frozen=True)
class Source:
    """A file's content: Parquet as it is, and text as UTF-8 in which no line ends in a lone CR."""

    name: str
    data: bytes
    is_parquet: bool = False

    @property
    def suffix(self) -> str:
        """In lower case, and that of the content where the file is gzipped."""
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def place(self, byte: int) -> str:
        """The line and column of a byte, for a message."""
        start = self.data.rfind(b"\n", 0, byte) + 1
        line = self.data.count(b"\n", 0, start) + 1
        column = len(self.data[start:byte].decode(errors="replace")) + 1
        return f"{self.name}, line {line}, column {column}"


def open_source(file: PathLike, encoding: str | None = None) -> Source:
    """Read `file`. `encoding` serves where the file has no byte-order mark."""
    name = str(file)
    data = _read(Path(file), name)
    if data.startswith(b"PAR1") and b"\0" in data[:_ENCODING_SAMPLE]:
        return Source(name, data, is_parquet=True)
    for magic, kind in _NOT_READ.items():
        if data.startswith(magic):
            raise ValueError(f"{name} is {kind}")
    data = _as_utf8(data, name, encoding)
    if not data or data.isspace():
        raise ValueError(f"{name} is empty")
    if b"\r" in data and data.count(b"\r") > data.count(b"\r\n"):
        data = re.sub(rb"\r{1,2}\n|\r", b"\n", data)
    source = Source(name, data)
    if (nul := data.find(b"\0")) >= 0:
        raise ValueError(f"{source.place(nul)}: a NUL byte; the file is damaged or is not text")
    return source


def _read(file: Path, name: str) -> bytes:
    too_large = f"is larger than the limit of {LARGEST_FILE:,} bytes"
    size = file.stat().st_size
    if size > LARGEST_FILE:
        raise ValueError(f"{name} {too_large}")
    with file.open("rb") as stream:
        data = stream.read() if file.is_file() else stream.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        raise ValueError(f"{name} {too_large}")
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as unzipped:
            first = min(_UNZIPPED_AT_ONCE, LARGEST_FILE)
            if len(data := unzipped.read(first)) < first:
                return data
            unzipped.seek(LARGEST_FILE)  # measures the rest without holding it
            if unzipped.read(1):
                raise ValueError(f"{name}, once unzipped, {too_large}")
            unzipped.seek(0)
            return unzipped.read()
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"{name} is a damaged gzip file: {error}") from None


def _as_utf8(data: bytes, name: str, encoding: str | None) -> bytes:
    marked = [marks for mark, marks in _BYTE_ORDER_MARKS.items() if data.startswith(mark)]
    encoding = marked[0] if marked else encoding or _unmarked_utf16(data)
    if encoding is None and data.isascii():
        return data
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff").encode()
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}; try utf-8, cp1252 or cp932") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        problem = f"{name}, line {line}: byte {data[error.start]:#x} is not {encoding or 'UTF-8'}"
    guess = None if encoding else _code_page(data)
    if guess is None:
        raise ValueError(
            f"{problem}. Save the file as UTF-8, or name its code page with --encoding"
        )
    warn(f"{problem}, so the file was read as {guess}. If names look wrong, use --encoding")
    return data.decode(guess).encode()


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:16:2], data[1:16:2]
    if even and odd and all(even) != all(odd) and any(even) != any(odd):
        return "utf-16-le" if all(even) else "utf-16-be"
    return None


def _code_page(data: bytes) -> str | None:
    """The likeliest Windows code page; none for what is mostly UTF-8, and so is damaged."""
    lines = re.findall(rb"(?m)^[^\n\x80-\xff]*[\x80-\xff].*", data)
    sample = b"\n".join(lines)[:_ENCODING_SAMPLE]
    as_utf8 = sample.decode(errors="replace")
    if b"\0" in data or len(re.findall("[\x80-\ufffc]", as_utf8)) >= as_utf8.count("\ufffd") > 0:
        return None
    # Statistics misjudge a few accents among Latin letters, which is the commonest case.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    guesses = ["cp1252"] if max(map(len, runs)) <= 2 else []
    if not guesses:
        from charset_normalizer import from_bytes

        guesses = [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]
    for guess in guesses:
        try:
            data.decode(guess)
        except UnicodeDecodeError:
            continue
        return guess
    return None
