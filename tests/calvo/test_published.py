import numpy as np
import pytest

from pricenet.calvo import Model, impulse_response
from pricenet.calvo.appendix import ablations
from pricenet.calvo.study import Experiment, Settings, solve
from pricenet.config.calvo import CalvoSettings
from pricenet.data.economies import bea_economy
from pricenet.economy import apply_steps
from pricenet.paths import RESOURCES
from pricenet.report.calvo_scores import scores
from pricenet.report.scorecard import compare
from pricenet.report.verdicts import REPRODUCED, Score


def us2012(data_dir, level):
    return bea_economy(
        data_dir / f"us/BEA_{level}_Use_2012_PRO_BeforeRedef.csv",
        make=data_dir / f"us/BEA_{level}_Make_2012_BeforeRedef.csv",
        frequencies=data_dir / "us/Database_PPI_freq.xlsx",
    )


@pytest.mark.parametrize(
    "steps, cir, scaled_ratio",
    [
        ([], 8.69992, 1),
        (["remove_network"], 5.16208, 2.98),
        (["equalise_frequencies"], 7.00311, 1.31),
        (["remove_network", "equalise_frequencies"], 4.13700, 3.71),
    ],
)
def test_us2012_matches_an_independent_implementation(data_dir, steps, cir, scaled_ratio):
    economy = us2012(data_dir, "Summary")
    base, ours = (impulse_response(Model(e)) for e in (economy, apply_steps(economy, steps)))
    assert float(base["impact_inflation"]) == pytest.approx(0.136843, abs=5e-7)
    assert float(ours["cir"]) == pytest.approx(cir, abs=5e-6)
    ratio = base["cir"] / base["impact_inflation"] / (ours["cir"] / ours["impact_inflation"])
    assert float(ratio) == pytest.approx(scaled_ratio, abs=0.005)


def test_the_papers_own_tables_and_rates_give_its_table_3(data_dir):
    """Table 3 prints its 20 stickiest sectors' rates. The rest keep their stand-ins."""
    economy = bea_economy(
        data_dir / "us/Detail_Use_2012_PRO_AfterRedef_12sch.rda",
        make=data_dir / "us/Detail_Make_2012_AfterRedef_12sch.rda",
        frequencies=[
            data_dir / "us/Database_PPI_freq.xlsx",
            RESOURCES / "economies/afrouzi_bhattarai_rates.csv",
        ],
    )
    results = {name: impulse_response(Model(e), months=1) for name, e in ablations(economy).items()}
    settings = Settings(**CalvoSettings(months=1, exact_sectors=0).model_dump())
    ours = scores(results | {"baseline": solve(economy, settings, Experiment())})
    table = compare(
        RESOURCES / "published/afrouzi_bhattarai.csv", {k: Score(v) for k, v in ours.items()}
    )
    assert list(table.loc[table["where"] == "Table 3", "verdict"]) == [REPRODUCED] * 40
    assert ours["ab_network_effect"] == pytest.approx(2.88, rel=0.02)
    # The paper prints no discount rate. Of the rates tried, this one gives Table 3 to its digits.
    printed = table["published"].filter(like="t3_adjusted")
    at = economy.positions(printed.index.str.removeprefix("ab_t3_adjusted_"))
    np.testing.assert_allclose(economy.adjusted_frequency(0.02 / 12)[at], printed, rtol=3e-4)
    assert set(table.index) - set(ours) == {"ab_drop_3", "ab_drop_3_share"}
