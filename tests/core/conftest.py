import ast
import io
import tokenize
from itertools import count, takewhile

import pytest


def shown_values(code):
    """What each `print` shows: the comment on its last line, or else the comments just below."""
    lines, tokens = code.splitlines(), tokenize.generate_tokens(io.StringIO(code).readline)
    comments = {t.start[0]: t.string[1:] for t in tokens if t.type == tokenize.COMMENT}
    ends = sorted(
        node.end_lineno
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "print"
    )

    def only_a_comment(line):
        return line in comments and lines[line - 1].lstrip().startswith("#")

    shown = []
    for end in ends:
        rows = [end] if end in comments else list(takewhile(only_a_comment, count(end + 1)))
        assert rows, f"`{lines[end - 1]}` shows no value: write `print(...)  # value`"
        shown.append("\n".join(comments[row] for row in rows))
    return shown


def tidy(text):
    return "\n".join(" ".join(line.split()) for line in text.strip().splitlines())


@pytest.fixture(scope="session")
def run_example():
    """Run a Python block of the manual among `names`, and hold it to the values that it shows."""

    def run(code, names=None):
        shown, printed = list(map(tidy, shown_values(code))), []

        def record(*values, **options):
            print(*values, **options, file=(text := io.StringIO()))
            printed.append(tidy(text.getvalue()))

        names = {} if names is None else names
        names["print"] = record
        exec(compile(code, "example", "exec"), names)
        assert printed == shown, f"the example prints {printed}, but shows {shown}"

    return run
