import numpy as np
import pytest
from numpy.testing import assert_allclose

from pricenet.config.study import validate
from pricenet.economy import apply_steps
from pricenet.errors import InputError


def test_dropping_moves_cost_to_labour_and_rescales_consumption(economy):
    after = apply_steps(economy, [{"drop_sectors": ["11"]}])
    assert (after.sectors, after.names) == (("011", "x"), ("Oil", "Care"))
    assert_allclose(after.labour_share, [0.9, 0.8])
    assert_allclose(after.consumption_share, [2 / 7, 5 / 7])
    assert after.notes == ("Dropped Tools (11): 30.00% of consumption.",)


def test_the_stickiest_is_by_adjusted_frequency(economy):
    assert economy.frequency.argmin() == 1
    assert apply_steps(economy, [{"drop_stickiest": 1}]).sectors == ("011", "11")


@pytest.mark.parametrize(
    "step, union_shares",
    [
        ("remove_network", [1, 1, 0]),
        ({"scale_network": 2}, [0.4, 0.4, 0]),
        ({"cut_links": [{"buyer": "a"}]}, [1, 0.7, 0]),
        ({"drop_sectors": "a"}, [1, 0]),
        ({"drop_stickiest": 1}, [0.9, 0]),
        ({"merge_sectors": {"all": ["a", "b"]}}, [0.7, 0]),
        ("equalise_frequencies", [0.7, 0.7, 0]),
        ({"set_frequencies": 0.3}, [0.7, 0.7, 0]),
        ({"scale_frequencies": 2}, [0.7, 0.7, 0]),
    ],
)
def test_a_union_keeps_its_role(unionised, step, union_shares):
    after = apply_steps(unionised, [step])
    assert (after.labour_union, after.frequency[-1]) == ("u", 0.05)
    assert_allclose(after.input_share[:, -1], union_shares)
    assert_allclose(after.labour_share[:-1], 0, atol=1e-15)


def test_dropping_the_union_frees_wages(unionised):
    after = apply_steps(unionised, [{"drop_sectors": ["u"]}])
    assert after.labour_union is None
    assert_allclose(after.labour_share, 0.7)


def test_cutting_takes_only_the_chosen_links(economy):
    after = apply_steps(
        economy, [{"cut_links": [{"buyer": "11", "supplier": "x"}, {"supplier": "011"}]}]
    )
    assert_allclose(after.input_share, [[0, 0.2, 0], [0, 0, 0], [0, 0.5, 0.2]])


def test_equalising_averages_rates_unless_one_is_infinite(economy, unionised):
    after = apply_steps(economy, ["equalise_frequencies"])
    assert_allclose(1 - after.frequency, 0.5**0.2 * 0.9**0.3 * 0.89**0.5)
    assert_allclose(apply_steps(unionised, ["equalise_frequencies"]).frequency[:2], 0.4 + 0.6 * 0.2)


def test_steps_apply_in_order(economy):
    steps = [
        {"set_frequencies": {"x": 0.5}},
        {"scale_frequencies": {"factor": 2, "sectors": ["x"]}},
    ]
    assert_allclose(apply_steps(economy, steps).frequency, [0.5, 0.1, 0.75])
    assert_allclose(apply_steps(economy, steps[::-1]).frequency, [0.5, 0.1, 0.5])


def test_merging_keeps_sales_and_flows(economy):
    after = apply_steps(economy, [{"merge_sectors": {"ends": ["011", "x"]}}])
    member, sales = np.array([[1, 0, 1], [0, 1, 0]]), economy.domar_weight
    assert (after.sectors, after.names) == (("ends", "11"), ("ends", "Tools"))
    assert_allclose(after.domar_weight, member @ sales)
    flows = member @ (sales[:, None] * economy.input_share) @ member.T
    assert_allclose(after.domar_weight[:, None] * after.input_share, flows)
    variance = np.average([0.01, 0.0025], weights=(sales * economy.frequency)[[0, 2]])
    assert_allclose(after.sd, [variance**0.5, 0.2])
    assert np.isnan(after.kurtosis).all()


@pytest.mark.parametrize(
    "step, message",
    [
        ({"drop_sectors": ["0011"]}, r"Step 2 \(drop_sectors\): Unknown sector '0011'.*'011'"),
        ({"drop_sectors": ["oil"]}, "closest codes are '011'"),
        ({"drop_sectors": [11]}, "put the sector code 11 in quotes"),
        ({"drop_sectors": ["011", "11", "x"]}, "leaves nothing that households buy"),
        ({"drop_stickiest": 3}, "3 stickiest of 3"),
        ({"scale_network": 2}, "above one: sector '11' has 1.4"),
        ({"set_frequencies": {"x": 25}}, "25 for 'x'.*in percent"),
        ({"cut_links": [{"buyer": "y"}]}, "Unknown sector 'y'"),
        ({"merge_sectors": {"x": ["011", "11"]}}, "'x' belongs to a sector that is not merged"),
        ({"merge_sectors": {"a": ["x"], "b": ["x"]}}, "'x' is in both"),
        ({"drop": ["x"]}, "The steps are drop_sectors"),
        ("scale_network", "needs a value"),
        ({"scale_network": 0, "drop_stickiest": 1}, "exactly one change"),
    ],
)
def test_a_bad_step_is_explained(economy, step, message):
    with pytest.raises(InputError, match=message):
        apply_steps(economy, [{"scale_network": 1}, step])


MINE = {"sectors": "s.csv", "inputs": "i.csv"}


def test_a_counterfactual_can_be_limited_to_some_economies():
    limited = {"steps": ["remove_network"], "economies": ["b"]}
    study = validate(
        {"economies": {"a": MINE, "b": MINE}, "counterfactuals": {"all": [], "some": limited}}
    )
    assert study.counterfactuals_of("a") == ["baseline", "all"]
    assert study.counterfactuals_of("b") == ["baseline", "all", "some"]


@pytest.mark.parametrize(
    "config, message",
    [
        ({"economies": {"a": {"sectors": "s.csv"}}}, "economies.a: `sectors` needs `inputs`"),
        ({"economies": {"a": MINE | {"year": 2012}}}, "`year` does not go with `sectors`"),
        ({"economies": {"a": {"year": 2012}}}, "give one source"),
        ({"counterfactuals": {"c": {"drop_stickiest": 1}}}, "write a list of steps"),
        ({"counterfactuals": {"c": [{"drop_sector": ["x"]}]}}, "did you mean `drop_sectors`"),
        ({"counterfactuals": {"c": {"steps": [], "economies": ["z"]}}}, "no economy 'z'"),
        ({"counterfactuals": {"baseline": ["remove_network"]}}, "Choose another name"),
        ({"calvo": {"figures_for": ["z"]}}, "calvo.figures_for: 'z'"),
    ],
)
def test_a_bad_config_names_its_key(config, message):
    with pytest.raises(InputError, match=message):
        validate(config)
