"""Split a text file into rows, whatever its encoding, line ends and separator."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

from pricenet import limits
from pricenet.data.formats import packing
from pricenet.errors import InputError, ResultWarning

# In order of preference: a comma also turns up in names and as a decimal mark.
_SEPARATORS = "\t;|,"
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE_BYTES = 1 << 18
_SAMPLE_ROWS = 200
_SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8" or as .xlsx.'
# Western text has few accents in a row; other scripts, and UTF-8 itself, match this.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]")


def read_delimited(path: Path) -> tuple[str, Iterator[tuple[int, list[str]]]]:
    """Return the separator, and each row with the line on which it starts."""
    content = packing.read_bytes(path)
    encoding = _find_encoding(content, path)
    sample = content[:_SAMPLE_BYTES].decode(encoding, errors="ignore")
    if re.match(r"\s*(<!doctype|<html|<\?xml)", sample, re.IGNORECASE):
        raise InputError(f"{path}: this is a web page or XML, not a table. Save it as CSV.")
    if re.match(r'\s*\{\s*"', sample):
        raise InputError(f"{path}: this is JSON, but a table with a header is needed here.")
    declared = re.match(r'"?sep=([^\r\n"])"?[\r\n]', sample, re.IGNORECASE)
    separator = declared[1] if declared else _find_separator(sample, len(content) > _SAMPLE_BYTES)
    # Skipping blanks after a separator would lose BEA's indentation, so do it only where a
    # quote follows them.
    padded = re.search(re.escape(separator) + ' +"[^"]', sample) is not None
    lines = io.TextIOWrapper(io.BytesIO(content), encoding=encoding, newline=None)
    rows = _split(lines, separator, padded, path)
    return separator, islice(rows, 1 if declared else 0, None)


def read_text(path: Path) -> str:
    """A whole text file, in any encoding that `read_delimited` takes."""
    content = packing.read_bytes(path)
    return content.decode(_find_encoding(content, path))


def _find_encoding(content: bytes, path: Path) -> str:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    encoding = marked or _unmarked_encoding(content[:4096], path)
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if marked or encoding != "utf-8" or _NOT_WESTERN.search(content):
            raise InputError(
                f"{path}, line {line}: the text is not valid {encoding.removesuffix('-sig')}, "
                f"and the file does not say which other encoding it has. {_SAVE_AS_UTF8}"
            ) from None
        word = content[max(error.start - 10, 0) : error.start + 10].decode("cp1252")
        warnings.warn(
            f"{path}, line {line}: the file is not UTF-8, so it was read in the Western encoding "
            f"Windows-1252, which gives {word!r}. Is that wrong? {_SAVE_AS_UTF8}",
            ResultWarning,
            stacklevel=2,
        )
        return "cp1252"
    return encoding


def _unmarked_encoding(start: bytes, path: Path) -> str:
    """UTF-16 shows without a byte-order mark: every other byte of a digit or comma is zero."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > 4 + len(start) / 50:
        raise InputError(f"{path}: this is neither text nor an .xlsx workbook. {_SAVE_AS_UTF8}")
    return "utf-8"


def _find_separator(sample: str, is_cut: bool) -> str:
    """The separator that cuts the longest run of lines into the same number of fields.

    A comma that is only a decimal mark loses by the header line.
    """
    lines = [line for line in re.split(r"[\r\n]+", sample) if line.strip()]
    # A line cut short would count against the true separator alone.
    lines = (lines[:-1] if is_cut and len(lines) > 1 else lines)[:_SAMPLE_ROWS]

    def longest_run(separator: str) -> int:
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        try:
            runs = [len(list(run)) for width, run in groupby(map(len, rows)) if width > 1]
        except csv.Error:  # a long line that this separator does not cut
            return 0
        return max(runs, default=0)

    scores = {separator: longest_run(separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else ","


def _split(
    lines: Iterator[str], separator: str, padded: bool, path: Path
) -> Iterator[tuple[int, list[str]]]:
    blanks_after_quote = re.compile(
        f'(?<=[^"{re.escape(separator)}])" +(?={re.escape(separator)}|$)'
    )

    def tidy(line: str) -> str:
        if len(line) > limits.MAX_CELLS:
            limits.check_grid(1, line.count(separator) + 1, path)
        if line.startswith("```"):  # the fence of a table copied from Markdown
            return "\n"
        return blanks_after_quote.sub('"', line) if '" ' in line else line

    reader = csv.reader(map(tidy, lines), delimiter=separator, skipinitialspace=padded, strict=True)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, line {line}: a quotation mark is not closed where its field ends, or the "
            f'field is too long ({error}). Inside a quoted field, write a quotation mark as "".'
        ) from None
