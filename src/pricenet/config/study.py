"""The whole config: every stage's sections."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from pricenet.config.analysis import AnalysisSections
from pricenet.config.base import Name, Section
from pricenet.config.calvo import CalvoSections
from pricenet.config.cascades import CascadesSections
from pricenet.config.economies import EconomiesSections
from pricenet.config.estimation import EstimationSections
from pricenet.config.evidence import EvidenceSections
from pricenet.config.faults import checked
from pricenet.config.formation import FormationSections
from pricenet.config.import_shocks import ImportShockSections
from pricenet.config.observables import SplitSections
from pricenet.config.welfare import WelfareSections


class Report(Section):
    """How `report.html` presents the results."""

    first: tuple[str, ...] = ()
    """The economies, estimations, episodes and panels that the first screen and menus prefer."""
    titles: dict[Name, str] = Field(default_factory=dict)
    """What the page calls them, by name, such as `mine: Austria, 2020`."""


class Study(
    AnalysisSections,
    EvidenceSections,
    ImportShockSections,
    EconomiesSections,
    CalvoSections,
    WelfareSections,
    CascadesSections,
    FormationSections,
    EstimationSections,
    SplitSections,
):
    """A validated config."""

    results_dir: str = "results"
    """The folder where results go."""
    data_dir: str = "resources/downloads"
    """Where publishers' files are looked for, and downloaded to."""
    built_in: bool = True
    """If false, the default run builds only the entries that your config defines or lists."""
    user: Any = None
    """Anything of your own, such as anchors or settings for your rules. pricenet ignores it."""
    report: Report = Report()
    """How the report is laid out."""


def validate(config: Mapping[str, Any]) -> Study:
    """Check `config`, naming each faulty key with its cause."""
    return checked(Study, config)
