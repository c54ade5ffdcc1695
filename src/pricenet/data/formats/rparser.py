"""The `rdata` library's parser, held to our limits and made quick on columns of text."""

from pathlib import Path
from typing import Any

from rdata.parser import DEFAULT_ALTREP_MAP, RObject, RObjectType, parse_data
from rdata.parser._xdr import ParserXDR

from pricenet import limits


def parse(content: bytes, path: Path) -> RObject:
    """The tree of objects in a serialisation. No R code is run."""
    expanded = 0

    def bounded(name: bytes) -> Any:
        def expand(state: RObject) -> Any:
            nonlocal expanded  # R stores 1:2e9 in a few bytes
            length = max(int(state.value[0]), 0)
            expanded += length
            limits.check_grid(length, 1, path)
            limits.check_values(expanded, path)
            return DEFAULT_ALTREP_MAP[name](state)

        return expand if name.startswith(b"compact") else DEFAULT_ALTREP_MAP[name]

    constructors = {name: bounded(name) for name in DEFAULT_ALTREP_MAP}
    if not content.startswith(b"X\n"):  # the rare text and native forms
        return parse_data(content, altrep_constructor_dict=constructors, extension=".rds").object
    return _Parser(memoryview(content)[2:], path, constructors).parse_all().object


class _Parser(ParserXDR):
    """Parses each distinct string once. A long table repeats a few codes, at 20 µs each."""

    def __init__(self, data: memoryview, path: Path, constructors: dict[bytes, Any]) -> None:
        super().__init__(data, expand_altrep=True, altrep_constructor_dict=constructors)
        self.data, self.path, self.count = data, path, 0
        self.strings: dict[bytes, RObject] = {}

    def _parse_array(self, dtype: Any) -> Any:
        self._count_next()
        return super()._parse_array(dtype)

    def _parse_vector_value(self, *references: Any) -> list[RObject]:  # type: ignore[override]
        self._count_next()
        items = []
        for _ in range(self.parse_int()):
            start = self.file.tell()
            if self.data[start + 3] != RObjectType.CHAR.value:
                items.append(self.parse_R_object(*references))
                continue
            written = self.file.read(8 + self._length_at(start + 4))
            if written not in self.strings:
                self.file.seek(start)
                self.strings[written] = self.parse_R_object(*references)
            items.append(self.strings[written])
        return items

    def _count_next(self) -> None:
        self.count += self._length_at(self.file.tell())
        limits.check_values(self.count, self.path)

    def _length_at(self, position: int) -> int:
        return max(int.from_bytes(self.data[position : position + 4], signed=True), 0)
