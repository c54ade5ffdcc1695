import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.signal import lfilter
from statsmodels.multivariate.pca import PCA
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.arima_process import arma2ma

from pricenet.errors import InputError, ResultWarning
from pricenet.evidence.favar import fit_favar
from pricenet.labels import mark, marks_of


def panel(months=300, sectors=12, common=0.8, specific=-0.3, seed=0):
    """One AR(1) factor, and AR(1) supply shocks that move price and quantity apart."""
    random = np.random.default_rng(seed)

    def ar(rho, *shape):
        return lfilter([1], [1, -rho], random.normal(size=(months, *shape)), axis=0)

    factor, own = ar(common, 1), ar(specific, sectors)
    growth = factor - own + ar(0, sectors)
    return xr.Dataset(
        {
            "rate": ("month", ar(common) + 0.5 * factor[:, 0]),
            "hours": ("month", (ar(0) + factor[:, 0]).cumsum()),
            "inflation": (("month", "sector"), factor + own),
            "consumption": (("month", "sector"), growth.cumsum(axis=0)),
        },
        {"month": np.arange(months), "sector": [f"s{k}" for k in range(sectors)]},
    )


def speed(price):
    return np.abs(price[:6]).sum() / np.abs(price[19:25]).sum()


def test_known_dynamics_are_recovered():
    result = fit_favar(panel(months=6000, sectors=40), factors=1, lags=3)
    known = [speed(np.cumsum(rho ** np.arange(25))) for rho in (0.8, -0.3)]
    np.testing.assert_allclose(result.speed_summary.sel(statistic="mean"), known, atol=0.02)
    own = 1 / (1 - 0.3**2)
    expected = [1, -np.sqrt(own / (own + 1))]
    np.testing.assert_allclose(result.comovement.mean("sector"), expected, atol=0.02)


def test_it_agrees_with_the_iterative_purge_and_statsmodels():
    data, frequency = panel(sectors=6), np.array([0.1, 0.5, 0.2, 0.9, 0.3, 0.4])
    result = fit_favar(data, frequency, factors=1, lags=4)
    growth = data[["consumption", "hours"]].diff("month")
    x = np.column_stack([data.inflation[1:], growth.consumption, growth.hours, data.rate[1:]])
    x = (x - x.mean(axis=0)) / x.std(axis=0)
    purged, rate = x, x[:, -1:]
    for _ in range(60):
        factors = np.hstack([PCA(purged, 1, standardize=False, method="eig").factors, rate])
        loadings = np.linalg.lstsq(factors, x)[0]
        purged = x - rate * loadings[-1]
    common = factors @ loadings
    speeds = pd.DataFrame(index=range(6), columns=["common", "specific"], dtype=float)
    for source, part in {"common": common, "specific": x - common}.items():
        for k in range(6):
            price = arma2ma(np.r_[1, -AutoReg(part[:, k], 4).fit().params[1:]], [1], 25).cumsum()
            ours = result.sel(source=source).isel(sector=k)
            np.testing.assert_allclose(ours.response, price, atol=1e-6)
            assert ours.comovement == pytest.approx(np.corrcoef(part[:, k], part[:, k + 6])[0, 1])
            assert ours.variance_share == pytest.approx(part[:, k].var())
            speeds.loc[k, source] = speed(price)
    expected = [
        speeds.mean(),
        speeds.median(),
        speeds.std(),
        speeds.std() / speeds.mean(),
        speeds.corrwith(pd.Series(frequency)),
        [speeds.corr().iat[0, 1]] * 2,
    ]
    np.testing.assert_allclose(result.speed_summary, expected, atol=1e-5)


def test_units_trends_and_layout_do_not_matter_and_marks_are_kept():
    data = panel()
    other = (100 * data + 3).assign(hours=data.hours + data.month).transpose("sector", "month")
    result = fit_favar(mark(other, simulated=["made up"]), np.full(12, 0.1))
    np.testing.assert_allclose(result.speed, fit_favar(data).speed)
    assert marks_of(result).simulated == ("made up",)
    assert result.speed_summary.sel(statistic="with_frequency").isnull().all()


def test_no_autoregression_reaches_across_a_gap():
    data = panel()
    blocks = [data.isel(month=slice(150)), data.isel(month=slice(150, None))]
    gap = data.isel(month=[0]) * np.nan
    results = []
    for first, second in (blocks, blocks[::-1]):
        joined = xr.concat([first, gap, second], "month").assign_coords(month=range(301))
        with pytest.warns(ResultWarning, match="leaves out 2 of 300 months"):
            results.append(fit_favar(joined))
    np.testing.assert_allclose(results[0].speed, results[1].speed)


def test_doubtful_fits_warn():
    with pytest.warns(ResultWarning, match="5 factors for 7 series"):
        assert "absorb" in fit_favar(panel(sectors=3)).attrs["warning"]
    with pytest.warns(ResultWarning, match="not stationary"):
        fit_favar(panel(common=1.02), factors=1, lags=1)


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda d: d.drop_vars("hours"), {}, "need `hours` by month"),
        (lambda d: d.isel(month=slice(40)), {}, "needs 42 months .* has 26"),
        (lambda d: d.isel(month=slice(5)), {}, "has 0"),
        (lambda d: d.drop_isel(month=7), {}, "consecutive"),
        (lambda d: d.assign(rate=d.rate * 0 + 0.1), {}, "the rate, which never changes"),
        (lambda d: d.assign(rate=d.rate * np.inf), {}, "infinite"),
        (lambda d: d.assign(rate=d.inflation[:, 0].variable), {}, "all of inflation of s0"),
        (lambda d: d.isel(sector=[0, 1]), {}, "nothing specific in 5 series"),
        (lambda d: d, {"lags": 0}, "lags >= 1"),
        (lambda d: d, {"frequency": [0.1]}, "each of the 12 sectors"),
    ],
)
def test_bad_input_is_refused(spoil, options, message):
    with pytest.raises(InputError, match=message):
        fit_favar(spoil(panel()), **options)


def test_the_jackknife_gives_the_spread_over_samples():
    fits = [fit_favar(panel(sectors=6, seed=s), factors=1, lags=2, blocks=10) for s in range(24)]
    every = xr.concat(fits, "seed", data_vars="all").sel(statistic="mean", across="mean")
    for name in ("speed_summary", "comovement_summary"):
        ratio = every[f"{name}_error"].mean("seed") / every[name].std("seed", ddof=1)
        assert ((ratio > 0.7) & (ratio < 1.5)).all(), ratio.values


def test_a_sample_too_short_for_a_jackknife_keeps_its_estimates():
    result = fit_favar(panel(months=20), factors=1, lags=3, blocks=2)
    assert result.speed.notnull().all() and result.speed_summary_error.isnull().all()
