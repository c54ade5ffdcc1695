"""Turn `$...$` and `$$...$$` into MathML, which browsers draw with no script or request."""

import html
import logging
import re

from latex2mathml.converter import convert
from mkdocs.structure.pages import Page

logger = logging.getLogger("mkdocs.hooks.equations")

# As the extension pymdownx.arithmatex leaves them.
_EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(content: str, page: Page, **_: object) -> str:
    def as_mathml(equation: re.Match[str]) -> str:
        latex = html.unescape(equation[2])
        mathml = convert(latex, display="inline" if equation[1] == "span" else "block")
        if unknown := re.search(r"\\[A-Za-z]+", mathml):
            logger.warning("%s: unknown command %s in $%s$", page.file.src_uri, unknown[0], latex)
        return mathml

    return _EQUATION.sub(as_mathml, content)
