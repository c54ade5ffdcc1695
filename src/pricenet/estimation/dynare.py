"""An estimation as a Dynare model, with its data and priors."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.atomic import write_atomically
from pricenet.config.priors import held_values
from pricenet.dsge import tape
from pricenet.dsge.declaration import Declaration
from pricenet.dsge.expressions import NO_SYMBOL, Expression
from pricenet.dsge.model import Array
from pricenet.estimation.problem import Problem
from pricenet.inference.priors import Prior

_SHAPES = {"inverse_gamma": "inv_gamma2", "inverse_gamma_1": "inv_gamma"}
_LONGEST_INLINE = 100
_ESTIMATION = """
// This evaluates the posterior. To search or sample, raise mode_compute and mh_replic.
// The filter is told never to assume a steady gain, which would make it inexact.
options_.riccati_tol = 0;
estimation(datafile='data.csv', mode_compute=0, mh_replic=0, prior_trunc=0, plot_priors=0, nograph);
"""


def export(problem: Problem, vector: Array, folder: str | Path) -> None:
    """Write `estimation.mod`, which starts from the parameter `vector`, and `data.csv`."""
    system, sample, target = problem.system, problem.likelihood.sample, problem.target
    declared = problem.model.declared(held_values(problem.priors), substitute=False)
    writer = _Writer(declared)
    parameters = [writer.name("parameter", name) for name in target.names]
    used = np.flatnonzero(~np.isnan(sample.values).all(axis=0))
    observed = [writer.name("series", f"observed_{system.series[k]}") for k in used]
    innovations = [writer.name("innovation", f"e_{name}") for name in system.shock_names]
    shocks = [k for shock in declared.shocks.values() for k in shock.symbols]

    equations = [
        f"[name='{name}'] 0 = {row};"
        for name, rows in declared.equations.items()
        for row in writer.rows(rows)
    ]
    news = iter(innovations)
    for shock in declared.shocks.values():
        level = Expression.of(declared.tape, symbol=shock.symbols)
        sides = zip(
            writer.rows(level - shock.rho * level(-1)), writer.rows(shock.sigma), strict=True
        )
        equations += [f"{left} = ({sigma})*{next(news)};" for left, sigma in sides]
    series = Expression.stack(
        declared.tape, [declared.observables[x].value for x in system.observables]
    )
    for k, name in zip(used, observed, strict=True):
        months = [series[k](-lag) for lag in range(sample.average_of[k])]
        equations.append(f"{name} = {next(writer.rows(sum(months[1:], months[0]) / len(months)))};")

    errors = [(name, sd) for name, sd in zip(observed, sample.error_sd[used], strict=True) if sd]
    sizes = [
        f"var {name}; stderr {_number(sd)};"
        for name, sd in [*((e, 1) for e in innovations), *errors]
    ]
    lines = [
        f"// The specification {Path(problem.model.specification).stem}, exported by pricenet.",
        *(f"// {line}" for line in str(problem.marks).splitlines()),
        "// Fixed parameters are part of the numbers. At the starting values,",
        f"// the log likelihood is {problem.likelihood(vector):.6f},",
        f"// and the log posterior is {target.log_posterior(vector):.6f}.",
        _listed("var", [*(writer.symbol(k, 0) for k in (*declared.variables, *shocks)), *observed]),
        _listed("varexo", innovations),
        _listed("parameters", parameters),
        *(f"{name} = {_number(value)};" for name, value in zip(parameters, vector, strict=True)),
        *("", "model(linear);", *writer.locals, *equations, "end;", ""),
        _listed("varobs", observed),
        *("", "shocks;", *sizes, "end;", ""),
        *("estimated_params;", *map(_prior, parameters, vector, target.priors), "end;"),
        _ESTIMATION,
    ]
    data = pd.DataFrame(sample.values[:, used], columns=observed)
    write_atomically(Path(folder) / "data.csv", data.to_csv(index=False, na_rep="NaN"))
    write_atomically(Path(folder) / "estimation.mod", "\n".join(lines))


class _Writer:
    """Expressions in Dynare's syntax. A long coefficient becomes one of the model's `locals`."""

    def __init__(self, declared: Declaration) -> None:
        self._declared, self._names = declared, dict[tuple[str, str], str]()
        self.locals: list[str] = []
        self._nodes = {tape.ONE: "1", tape.ZERO: "0"}
        for parameter in declared.parameters.values():
            names = (self.name("parameter", entry) for entry in parameter.estimated)
            self._nodes |= zip(parameter.nodes, names, strict=True)
        for place, node in enumerate(declared.tape.nodes):
            if place not in self._nodes:
                self._nodes[place] = self._text(node)

    def name(self, kind: str, name: str) -> str:
        """A name that Dynare accepts, and that nothing else has."""
        if (kind, name) not in self._names:
            legal = re.sub(r"\W", "_", name.removesuffix("]"), flags=re.ASCII)
            taken = legal in self._names.values()
            self._names[kind, name] = f"{legal}_{len(self._names)}" if taken else legal
        return self._names[kind, name]

    def symbol(self, number: int, shift: int) -> str:
        name = self.name("variable", self._declared.symbols[number])
        return f"{name}({shift:+})" if shift else name

    def rows(self, expression: Expression) -> Iterator[str]:
        rows: list[dict[tuple[int, int], list[str]]] = [
            defaultdict(list) for _ in range(len(expression))
        ]
        for row, (node, symbol, shift), scale in zip(*expression.entries(), strict=True):
            rows[row][symbol, shift].append(_product(_number(scale), self._nodes[node]))
        for terms in rows:
            yield _sum(
                _product(
                    parts[0] if len(parts) == 1 else f"({_sum(parts)})",
                    "1" if symbol == NO_SYMBOL else self.symbol(symbol, shift),
                )
                for (symbol, shift), parts in sorted(terms.items())
            )

    def _text(self, node: tape.Node) -> str:
        left, right, number = self._nodes[node.left], self._nodes[node.right], _number(node.number)
        text = {
            tape.ADD: f"({_sum([left, _product(number, right)])})",
            tape.MULTIPLY: f"{left}*{right}",
            tape.POWER: f"({left})^({number})",
            tape.EXP: f"exp({left})",
            tape.LOG: f"log({left})",
        }[node.operation]
        if len(text) <= _LONGEST_INLINE:
            return text
        name = self.name("local", f"coefficient_{len(self.locals) + 1}")
        self.locals.append(f"# {name} = {text};")
        return name


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")


def _product(factor: str, other: str) -> str:
    return (
        factor if other == "1" else {"1": other, "-1": f"-{other}"}.get(factor, f"{factor}*{other}")
    )


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(term for term in terms if term != "0").replace("+ -", "- ") or "0"


def _listed(keyword: str, names: list[str]) -> str:
    rows = (" ".join(names[k : k + 4]) for k in range(0, len(names), 4))
    return f"{keyword} " + "\n    ".join(rows) + ";"


def _prior(name: str, start: float, prior: Prior) -> str:
    numbers = prior.shape if prior.family == "uniform" else (prior.mean, prior.sd)
    moments = ", , " * (prior.family == "uniform") + ", ".join(_number(x) for x in numbers)
    bounds = f"{_number(prior.lower)}, {_number(prior.upper)}"
    shape = _SHAPES.get(prior.family, prior.family)
    return f"{name}, {_number(start)}, {bounds}, {shape}_pdf, {moments};"
