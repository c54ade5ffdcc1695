"""The catalogue of publishers' files, and fetching one that is absent.

The workflow imports this on every start, so it imports nothing heavy.
"""

import csv
import hashlib
import os
import re
from dataclasses import dataclass, fields
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from pricenet.errors import InputError, PricenetError
from pricenet.paths import RESOURCES

__all__ = ["Source", "fetch", "read_catalogue"]

_THIS_MACHINE = ("127.0.0.1", "::1", "localhost")
_CERTIFICATE_FAULT = re.compile(
    r"certificate verify failed[^(]*[^( ]|Could not find a suitable TLS CA .*|NO_CERTIFICATE\w*"
)
_TRUST = (
    "If your institution inspects traffic, set REQUESTS_CA_BUNDLE to the PEM file of its "
    "certificate authority. Otherwise check the clock, and run `pip install --upgrade certifi`."
)


@dataclass(frozen=True)
class Source:
    """A row of the catalogue of publishers' files."""

    file: str
    """Its path under `data_dir`."""
    publisher: str
    """Who publishes it."""
    terms: str
    """The terms on which it may be used."""
    publisher_url: str
    """The current edition, which may be revised or in another format."""
    pinned_url: str
    """The bytes that `sha256` describes."""
    sha256: str
    """The SHA-256 of the catalogued bytes, in lower-case hexadecimal."""

    def matches(self, path: Path) -> bool:
        """Whether `path` holds the catalogued bytes."""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == self.sha256


def read_catalogue(path: str | Path | None = None) -> dict[str, Source]:
    """Sources by file, from `path`, else from `$PRICENET_CATALOGUE`, else pricenet's own."""
    path = Path(path or os.environ.get("PRICENET_CATALOGUE") or RESOURCES / "sources.csv")
    columns = [field.name for field in fields(Source)]
    try:
        rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), restval="")
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: the catalogue cannot be read ({error}).") from None
    if not set(columns) <= set(rows.fieldnames or ()):
        raise InputError(f"{path}: a catalogue needs the header {','.join(columns)}.")
    sources = {}
    for row in rows:
        source = Source(*(row[column].strip() for column in columns))
        where, file = f"{path}, line {rows.line_num}", PurePosixPath(source.file)
        if not file.parts or file.is_absolute() or ".." in file.parts:
            raise InputError(f"{where}: {source.file!r} is not a path inside data_dir.")
        if not re.fullmatch(r"[0-9a-f]{64}", source.sha256):
            raise InputError(f"{where}: {source.sha256!r} is not a SHA-256 in lower case.")
        sources[source.file] = source
    return sources


def altered_files(catalogue: dict[str, Source], data_dir: str | Path) -> list[str]:
    """The files in `data_dir` whose content is not the catalogue's."""
    return [
        file
        for file, source in catalogue.items()
        if (path := Path(data_dir, file)).is_file()
        and os.access(path, os.R_OK)
        and not source.matches(path)
    ]


def fetch(source: Source, path: str | Path, retries: int = 2) -> None:
    """Download `source` to `path`, unless a file is there. It appears whole and verified, or not.

    The pinned address is tried `retries` more times, and then the publisher's once. Either must
    give the catalogued bytes. With `PRICENET_OFFLINE` set, no other machine is contacted.
    """
    path = Path(path)
    if path.exists():
        return
    fix = f"Get {source.pinned_url or 'it'} by other means and save it under that name."
    if source.publisher_url:
        fix += f" The publisher's current edition is at {source.publisher_url}."
    offline = os.environ.get("PRICENET_OFFLINE", "") not in ("", "0")
    failures = []
    for url in dict.fromkeys(filter(None, [source.pinned_url, source.publisher_url])):
        if offline and urlsplit(url).hostname not in _THIS_MACHINE:
            continue
        failure = _download(url, source.sha256, path, retries if url == source.pinned_url else 0)
        if failure is None:
            # pooch's temporary file is private, but colleagues may share the folder.
            path.chmod(path.parent.stat().st_mode & 0o666)
            return
        failures.append(f"from {url}, {failure}")
    untried = "PRICENET_OFFLINE is set" if offline else "the catalogue gives no address"
    causes = " Then ".join(failures) or f"the file is absent, and {untried}."
    raise PricenetError(f"{path}: {causes} {fix}")


def _download(url: str, sha256: str, path: Path, retries: int) -> str | None:
    """Why the download failed, if it did."""
    import pooch
    import requests

    registry, urls = {path.name: f"sha256:{sha256}"}, {path.name: url}
    store = pooch.Pooch(path.parent, "", registry, urls, retry_if_failed=retries)
    try:
        store.fetch(path.name, downloader=pooch.HTTPDownloader(timeout=60, chunk_size=1 << 16))
    except ValueError as error:
        if not isinstance(error, OSError):
            return (
                "the download's SHA-256 is not the catalogue's, so it was discarded. "
                "It was cut short or the file has changed."
            )
        return f"the download failed ({error})."
    except OSError as error:  # the errors of requests among them
        if found := _CERTIFICATE_FAULT.search(str(error)):
            return f"the server's certificate could not be verified ({found[0]}). {_TRUST}"
        if isinstance(error, requests.RequestException):
            return f"the download failed ({error})."
        raise PricenetError(
            f"{path}: cannot be written ({error}). Choose a data_dir that you can write to."
        ) from None
    return None
