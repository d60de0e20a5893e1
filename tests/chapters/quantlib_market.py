"""A flat Black-Scholes market in QuantLib's terms, with 365 days to the year."""

import QuantLib as ql


def today():
    return ql.Settings.instance().evaluationDate


def european(days):
    return ql.EuropeanExercise(today() + days)


def process(spot, rate, sigma):
    year = ql.Actual365Fixed()
    dividends, bank = (
        ql.YieldTermStructureHandle(ql.FlatForward(today(), level, year))
        for level in (0.0, rate)
    )
    vol = ql.BlackConstantVol(today(), ql.NullCalendar(), sigma, year)
    share = ql.QuoteHandle(ql.SimpleQuote(spot))
    return ql.BlackScholesMertonProcess(
        share, dividends, bank, ql.BlackVolTermStructureHandle(vol)
    )
