from pathlib import Path

import pytest

from pricenet.economy import Economy


@pytest.fixture
def economy():
    return Economy(
        ["011", "11", "x"],
        [[0.1, 0.2, 0.0], [0.3, 0.0, 0.4], [0.0, 0.5, 0.2]],
        [0.2, 0.3, 0.5],
        [0.5, 0.1, 0.11],
        names=["Oil", "Tools", "Care"],
        sd=[0.1, 0.2, 0.05],
    )


@pytest.fixture
def unionised():
    share = [[0.1, 0.2, 0.7], [0.3, 0.0, 0.7], [0, 0, 0]]
    return Economy(["a", "b", "u"], share, [0.4, 0.6, 0], [1, 0.2, 0.05], labour_union="u")


@pytest.fixture(scope="session")
def cases():
    """Small made-up files in the publishers' layouts."""
    return Path(__file__).parent / "cases"
