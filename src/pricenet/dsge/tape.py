"""Functions of the parameters, recorded once so that they can be evaluated and differentiated."""

from typing import NamedTuple

import numpy as np

from pricenet.dsge.matrix_kernels import Array, Index, kernel

# A node is a constant, a parameter, left + number right, left right, left^number, exp or log.
CONSTANT, PARAMETER, ADD, MULTIPLY, POWER, EXP, LOG = range(7)
ONE, ZERO = 0, 1


class Node(NamedTuple):
    operation: int
    left: int = ZERO
    right: int = ZERO
    number: float = 0.0


class Tape:
    """Nodes in the order of their making, each made only once."""

    def __init__(self) -> None:
        self.nodes = [Node(CONSTANT, number=1.0), Node(CONSTANT)]
        self._known: dict[Node, int] = {}

    def node(self, operation: int, left: int, right: int = ZERO, number: float = 0.0) -> int:
        """The place of this node. A parameter's `left` only tells it from the others."""
        if operation == MULTIPLY:
            left, right = sorted((left, right))
            if left == ONE:
                return right
        node = Node(operation, int(left), int(right), float(number))
        if node not in self._known:
            self._known[node] = len(self.nodes)
            self.nodes.append(node)
        return self._known[node]

    def program(self, parameters: list[int], place: Index, node: Index, scale: Array) -> "Program":
        """The function whose output `place[i]` gains `scale[i]` times the value of `node[i]`."""
        steps = np.array([step[:3] for step in self.nodes], dtype=np.int64)
        steps[parameters, 1] = np.arange(len(parameters))
        numbers = np.array([step.number for step in self.nodes])
        return Program(steps, numbers, place.astype(np.int64), node.astype(np.int64), scale)


class Program(NamedTuple):
    """A tape as arrays, in which a parameter's `left` is its place in the vector."""

    steps: Index
    numbers: Array
    place: Index
    node: Index
    scale: Array


@kernel
def run_forward(
    steps: Index, numbers: Array, place: Index, node: Index, scale: Array, vector: Array, out: Array
) -> Array:
    """Add the program's outputs to `out`, and return every node's value."""
    values = numbers.copy()
    for i in range(len(steps)):
        operation, left, right = steps[i, 0], steps[i, 1], steps[i, 2]
        if operation == PARAMETER:
            values[i] = vector[left]
        elif operation == ADD:
            values[i] = values[left] + numbers[i] * values[right]
        elif operation == MULTIPLY:
            values[i] = values[left] * values[right]
        elif operation == POWER:
            values[i] = values[left] ** numbers[i]
        elif operation == EXP:
            values[i] = np.exp(values[left])
        elif operation == LOG:
            values[i] = np.log(values[left])
    for i in range(len(place)):
        out[place[i]] += scale[i] * values[node[i]]
    return values


@kernel
def run_backward(
    steps: Index,
    numbers: Array,
    place: Index,
    node: Index,
    scale: Array,
    values: Array,
    d_out: Array,
    gradient: Array,
) -> Array:
    """Add to `gradient` that of a function whose gradient in the outputs is `d_out`."""
    d_values = np.zeros(len(values))
    for i in range(len(place)):
        d_values[node[i]] += scale[i] * d_out[place[i]]
    for i in range(len(steps) - 1, -1, -1):
        operation, left, right, d = steps[i, 0], steps[i, 1], steps[i, 2], d_values[i]
        if operation == PARAMETER:
            gradient[left] += d
        elif operation == ADD:
            d_values[left] += d
            d_values[right] += d * numbers[i]
        elif operation == MULTIPLY:
            d_values[left] += d * values[right]
            d_values[right] += d * values[left]
        elif operation == POWER:
            d_values[left] += d * numbers[i] * values[left] ** (numbers[i] - 1)
        elif operation == EXP:
            d_values[left] += d * values[i]
        elif operation == LOG:
            d_values[left] += d / values[left]
    return gradient
