"""Frames as people have them in Python: each gives the clean frame's result, or a message."""

import numpy as np
import pandas as pd
import pytest
from samples import cointegrated

import hetcoint
from hetcoint import HetcointWarning, InputError

CLEAN = cointegrated(nobs=120)
DATES = CLEAN.index
BARE = CLEAN.reset_index(drop=True)
DATED = {
    "index of text": CLEAN.set_axis(DATES.strftime("%Y-%m-%d")),
    "index of date objects": CLEAN.set_axis(DATES.date),
    "index of periods": CLEAN.to_period("M"),
    "American dates": BARE.assign(when=DATES.strftime("%m/%d/%Y")),
    "numeric dates": BARE.assign(date=DATES.year * 100 + DATES.month),
    "decimal years": BARE.assign(year=DATES.year + (DATES.month - 1) / 12),
    "year and month": BARE.assign(Year=DATES.year, Month=DATES.month),
    "dates twice": CLEAN.assign(date=DATES),
}


def criteria(data, **options):
    return hetcoint.select_lags(data, **options).criteria.to_numpy().tolist()


@pytest.mark.parametrize("name", DATED)
def test_dates_are_recognised_wherever_they_are(name):
    assert criteria(DATED[name], start="1971-03") == criteria(CLEAN["1971-03":])
    backwards = hetcoint.select_lags(DATED[name][::-1])
    assert backwards.criteria.to_numpy().tolist() == criteria(CLEAN)
    assert "The rows ran from newest to oldest, and were sorted." in backwards.notes


def test_names_may_be_tuples_numbers_or_words_for_periods():
    quotes = pd.concat({"Close": CLEAN}, axis=1)
    assert hetcoint.select_lags(quotes).columns == ("Close a", "Close b", "Close c")
    assert criteria(BARE.set_axis(["month", "year", "c"], axis=1)) == criteria(CLEAN)
    maturities = CLEAN.set_axis([3, 12, 120], axis=1)
    assert criteria(maturities, exog=[120]) == criteria(CLEAN, exog="c")
    assert hetcoint.fit_vecm(maturities).equations[0].startswith("ec1 = [3] ")


@pytest.mark.parametrize(
    "function",
    [hetcoint.select_lags, hetcoint.estimate_volatility, hetcoint.rank_test, hetcoint.fit_vecm, hetcoint.null_test],
)
def test_a_skipped_period_draws_a_warning(function):
    with pytest.warns(HetcointWarning) as caught:
        result = function(CLEAN.drop(DATES[17]))
    assert "skip 1 period(s), the first at 1971-06-01" in result.warnings[0] == str(caught[0].message)
    assert not any("skip" in warning for warning in function(CLEAN).warnings)


def test_mistakes_that_could_pass_unseen():
    with pytest.raises(InputError, match="log is True or False"):
        criteria(CLEAN + 100, log=["a"])
    with pytest.raises(InputError, match="missing value at row 5"):
        criteria(np.ma.masked_equal(CLEAN.to_numpy(), CLEAN.iat[5, 1]))
    with pytest.raises(TypeError, match="keyword argument 'colums'"):
        criteria(CLEAN, colums="a,b")
    with pytest.raises(InputError, match=r"day or the month first.*to_datetime"):
        criteria(BARE[:6].assign(date=[f"0{day}/02/2024" for day in (1, 2, 5, 6, 7, 9)]))


def test_a_wald_test_says_when_its_normalisation_was_not_chosen():
    options = {"statistic": "wald", "lags": 2, "draws": 19}
    with pytest.warns(HetcointWarning, match="depends on the normalisation, here on a"):
        hetcoint.restriction_test(CLEAN, "alpha[c,*] = 0", **options)
    assert not hetcoint.restriction_test(CLEAN, "alpha[c,*] = 0", normalize="a", **options).warnings
