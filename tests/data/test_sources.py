"""Downloads, from a server that the tests start on the loopback address, and from no other."""

import hashlib
import shutil
import ssl
import subprocess
import threading
from contextlib import contextmanager
from dataclasses import astuple, fields, replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pooch
import pytest

from pricenet.data.sources import Source, fetch, read_catalogue
from pricenet.errors import PricenetError

CONTENT = b"date,x\n" + b"2020-01,1\n" * 1000
HEADER = [field.name for field in fields(Source)]
SNAKEFILE = """
from pricenet.paths import HOME
include: HOME / "Snakefile"
rule both:
    input: locate("data:us/new.csv"), locate("data:us/mine.csv")
"""


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path == "/gone":
            self.send_error(404)
            return
        cut = self.path == "/cut" or (self.path == "/flaky" and len(self.server.asked) == 1)
        self.send_response(200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(CONTENT[:100] if cut else CONTENT[:: -1 if self.path == "/revised" else 1])

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def only_this_machine(monkeypatch):
    monkeypatch.setenv("PRICENET_OFFLINE", "1")
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv("PRICENET_CATALOGUE", raising=False)


@contextmanager
def serving(tls=None):
    with HTTPServer(("127.0.0.1", 0), Publisher) as server:
        server.asked = []
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def server():
    with serving() as server:
        yield server


def source(server, route, file="us/x.csv"):
    url = f"http://127.0.0.1:{server.server_port}/{route}"
    return Source(file, "A test", "none", "", url, hashlib.sha256(CONTENT).hexdigest())


def test_a_download_is_whole_and_readable_by_colleagues(server, tmp_path):
    tmp_path.chmod(0o755)
    fetch(source(server, "good"), tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_bytes() == CONTENT
    assert (tmp_path / "x.csv").stat().st_mode & 0o777 == 0o644


@pytest.mark.parametrize(
    ("route", "cause"),
    [("revised", "SHA-256 is not the catalogue's"), ("cut", "download failed"), ("gone", "404")],
)
def test_a_failed_download_leaves_nothing(server, tmp_path, route, cause):
    with pytest.raises(PricenetError, match=f"x.csv: .*{cause}.*by other means"):
        fetch(source(server, route), tmp_path / "x.csv", retries=0)
    assert not list(tmp_path.iterdir())


def test_a_cut_connection_is_tried_again(server, tmp_path):
    fetch(source(server, "flaky"), tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_bytes() == CONTENT
    assert len(server.asked) == 2


@pytest.mark.parametrize("route", ["gone", "revised"])
def test_the_publisher_stands_in_for_a_failed_pinned_address(server, tmp_path, route):
    entry = replace(source(server, route), publisher_url=source(server, "good").pinned_url)
    fetch(entry, tmp_path / "x.csv", retries=0)
    assert (tmp_path / "x.csv").read_bytes() == CONTENT
    assert server.asked == [f"/{route}", "/good"]


def test_the_publishers_bytes_are_checked_too(server, tmp_path):
    entry = replace(source(server, "gone"), publisher_url=source(server, "revised").pinned_url)
    with pytest.raises(PricenetError, match=r"/gone, .*404.* Then .*/revised, .*SHA-256 is not"):
        fetch(entry, tmp_path / "x.csv", retries=0)
    assert not list(tmp_path.iterdir())


def test_offline_holds_for_the_publishers_address(server, tmp_path, monkeypatch):
    tried = []
    monkeypatch.setattr("pricenet.data.sources._download", lambda url, *_: tried.append(url) or "")
    entry = replace(source(server, "gone"), publisher_url="mock://publisher.invalid/x.csv")
    with pytest.raises(PricenetError):
        fetch(entry, tmp_path / "x.csv")
    assert tried == [entry.pinned_url]


@pytest.mark.skipif(not shutil.which("openssl"), reason="openssl makes the certificate")
def test_a_certificate_failure_names_a_cure_that_works(tmp_path, monkeypatch):
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out ca.pem "
        "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "ca.pem", tmp_path / "key.pem")
    with serving(context) as server:
        entry = source(server, "good")
        entry = replace(entry, pinned_url=entry.pinned_url.replace("http:", "https:"))
        for bundle, cause in [("", "self.signed"), ("absent.pem", "invalid path")]:
            monkeypatch.setenv("REQUESTS_CA_BUNDLE", bundle)
            message = f"certificate could not be verified .*{cause}.*REQUESTS_CA_BUNDLE"
            with pytest.raises(PricenetError, match=message):
                fetch(entry, tmp_path / "x.csv", retries=0)
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
        fetch(entry, tmp_path / "x.csv", retries=0)
    assert (tmp_path / "x.csv").read_bytes() == CONTENT


def test_an_existing_file_is_kept_whatever_it_holds(server, tmp_path):
    (tmp_path / "x.csv").write_text("mine")
    fetch(source(server, "good"), tmp_path / "x.csv")
    assert ((tmp_path / "x.csv").read_text(), server.asked) == ("mine", [])


def test_offline_stops_before_any_download_is_set_up(server, tmp_path, monkeypatch):
    monkeypatch.setattr(pooch, "Pooch", lambda *_, **__: pytest.fail("a download was set up"))
    elsewhere = replace(source(server, "good"), pinned_url="mock://publisher.invalid/x.csv")
    with pytest.raises(PricenetError, match="PRICENET_OFFLINE is set"):
        fetch(elsewhere, tmp_path / "x.csv")


def test_the_catalogue_credits_and_pins_every_file():
    catalogue = read_catalogue().values()
    assert len({entry.sha256 for entry in catalogue}) == len(catalogue) > 40
    for entry in catalogue:
        assert entry.publisher and entry.terms and entry.pinned_url.startswith("https://")


def test_the_publishers_files_are_the_catalogued_ones(data_dir):
    assert all(entry.matches(data_dir / file) for file, entry in read_catalogue().items())


def test_a_faulty_catalogue_is_refused(server, write, refusal):
    outside = astuple(source(server, "good", "../x.csv"))
    assert "line 2: '../x.csv' is not a path" in refusal(read_catalogue, write([HEADER, outside]))
    assert "needs the header" in refusal(read_catalogue, write("file,url\n"))


def test_the_workflow_fetches_only_what_is_absent(server, write, snakemake, tmp_path):
    files = {"us/new.csv": "good", "us/mine.csv": "mine"}
    rows = [astuple(source(server, route, file)) for file, route in files.items()]
    env = {"PRICENET_CATALOGUE": str(write([HEADER, *rows], "catalogue.csv"))}
    folder = tmp_path / "my data/us"
    folder.mkdir(parents=True)
    (folder / "mine.csv").write_text("a later edition")
    (tmp_path / "Snakefile").write_text(SNAKEFILE)

    def run():
        options = {"config": {"data_dir": "my data"}, "env": env, "home": tmp_path}
        return snakemake(tmp_path, "both", "--forceall", **options).stdout

    def stamps():
        return {path: path.stat().st_mtime_ns for path in [folder, *folder.iterdir()]}

    output = run()
    assert "mine.csv: its SHA-256 is not the catalogue's" in output
    assert (folder / "new.csv").read_bytes() == CONTENT
    before = stamps()
    assert "new.csv: its SHA-256" not in run()
    assert stamps() == before
    assert (folder / "mine.csv").read_text() == "a later edition"
    assert server.asked == ["/good"]
