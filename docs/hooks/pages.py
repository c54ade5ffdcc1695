"""Bring the two READMEs into the site, and make links between files work there too.

Pages link to each other as they lie in the repository, so that they read well as plain files.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from pymdownx.slugs import slugify

_ADOPTED = {"README.md": "index.md", "config/README.md": "config.md"}
_LINK = re.compile(r"(?<=\]\()(?![a-z]+:)[^)#\s]+")
_SHOWN_BY_BROWSERS = {".png", ".svg", ".jpg", ".html", ".pdf", ".txt"}


def on_config(config: MkDocsConfig) -> None:
    # Headings get the anchors that viewers of plain Markdown give them.
    config.mdx_configs["toc"]["slugify"] = slugify(case="lower")
    # A new model's page needs no entry in the menu.
    (models,) = (part["Models"] for part in config.nav or () if "Models" in part)
    found = [f"models/{page.name}" for page in sorted(Path(config.docs_dir).glob("models/*.md"))]
    models += [page for page in found if page not in models]


def on_files(files: Files, config: MkDocsConfig) -> None:
    root = Path(config.docs_dir).parent
    for source, uri in _ADOPTED.items():
        files.append(File.generated(config, uri, abs_src_path=str(root / source)))


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, files: Files) -> str:
    root, here = Path(config.docs_dir).parent, page.file.src_uri
    source = next((file for file, uri in _ADOPTED.items() if uri == here), f"docs/{here}")

    def in_site(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(source), link[0]))
        if target in _ADOPTED:
            uri = _ADOPTED[target]
        elif target.startswith("docs/"):
            uri = target.removeprefix("docs/")
        elif not target.startswith(("..", "/")) and (root / target).is_file():
            uri = f"repository/{target}" + ".txt" * (Path(target).suffix not in _SHOWN_BY_BROWSERS)
            if files.get_file_from_path(uri) is None:
                files.append(File.generated(config, uri, abs_src_path=str(root / target)))
        else:
            return link[0]  # MkDocs warns of it
        return posixpath.relpath(uri, posixpath.dirname(here) or ".")

    return _LINK.sub(in_site, markdown)
