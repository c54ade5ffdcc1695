"""The report's questions and sections, in the order in which it shows them."""

from dataclasses import dataclass

QUESTIONS = {
    "drivers": "What drove inflation?",
    "outlook": "Where is inflation heading?",
    "network": "How much does the network matter?",
    "cost": "What does inflation cost?",
    "imports": "What would dearer imports do?",
}


@dataclass(frozen=True)
class Section:
    """A part of the report. `subject` is what its reader chooses between."""

    title: str
    about: str
    subject: str = "economy"


SECTIONS = {
    "episodes": Section(
        "Inflation episodes",
        "The cascades model driven by a period's series, and each driver's share of inflation.",
        "episode",
    ),
    "estimation": Section(
        "Forecasts and the estimated model",
        "A multi-sector DSGE estimated on sectoral prices and quantities, after Carvalho and Lee "
        "(2011): what it expects, how well it has forecast and fits, and whether it converged.",
        "estimation",
    ),
    "split": Section(
        "Supply or demand, with no model",
        "Shapiro's split of inflation, by the signs of surprises in prices and quantities.",
        "categories",
    ),
    "calvo": Section(
        "Inflation and GDP in a network",
        "How long a shock lasts when prices are sticky and firms buy from each other, after "
        "Afrouzi and Bhattarai (2024).",
    ),
    "import_shocks": Section(
        "Tariffs and exchange rates",
        "Consumer prices after imports become dearer, directly and through the supply chain.",
    ),
    "welfare": Section(
        "The welfare cost of inflation",
        "Menu costs calibrated sector by sector, after Afrouzi, Bhattarai and Wu (2026).",
    ),
    "cascades": Section(
        "Pricing cascades",
        "Large shocks, when one firm's new price pushes its customers to reprice, after Ghassibe "
        "and Nakov (2025).",
    ),
    "formation": Section(
        "Firms that choose their suppliers",
        "A network that thickens in booms and changes what money does, after Ghassibe (2024).",
    ),
    "projections": Section(
        "Evidence on networks",
        "Local projections of input use on productivity and monetary shocks.",
        "panel",
    ),
    "evidence": Section(
        "How fast sectoral prices respond",
        "A factor model on real and simulated data, and the ingredients behind its pattern.",
        "sample",
    ),
    "economies": Section("The economies", "Who buys from whom, and what the builders left out."),
    "scorecard": Section(
        "Replication scorecard",
        "The five papers' numbers beside ours, judged by one rule, headline claims first.",
    ),
}
