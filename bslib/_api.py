"""The public functions."""

from bslib import _formulas, _implied, _normal
from bslib._blocks import Values
from bslib._formulas import Option
from bslib._inputs import read, reject
from bslib._results import Greeks, Parity, Valuation


def d_parameters(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> tuple[Values, Values]:
    """The arguments of N in the formulas, (68) and (69)."""
    inputs = read(
        spot=spot, strike=strike, rate=rate, sigma=sigma, tau=tau, dividend=dividend
    )
    reject("tau", inputs.arrays["tau"], inputs.arrays["tau"] == 0, "be positive")
    d1, d2 = inputs.apply(lambda *x: (Option(*x).d1, Option(*x).d2), 2)
    return d1, d2


def normal_cdf(x: Values) -> Values:
    """The standard normal distribution function."""
    return read(x=x).apply(lambda x: [_normal.cdf(x)])[0]


def normal_pdf(x: Values) -> Values:
    """The standard normal density."""
    return read(x=x).apply(lambda x: [_normal.PEAK * _normal.bell(x)])[0]


def call_price(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> Values:
    """The price of a European call (67)."""
    inputs = read(
        spot=spot, strike=strike, rate=rate, sigma=sigma, tau=tau, dividend=dividend
    )
    return inputs.apply(lambda *x: Option(*x).prices()[:1])[0]


def put_price(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> Values:
    """The price of a European put (70)."""
    inputs = read(
        spot=spot, strike=strike, rate=rate, sigma=sigma, tau=tau, dividend=dividend
    )
    return inputs.apply(lambda *x: Option(*x).prices()[1:])[0]


def put_call_parity(
    call: Values,
    put: Values,
    spot: Values,
    strike: Values,
    rate: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> Parity:
    """Both sides of put-call parity (71)."""
    inputs = read(
        call=call,
        put=put,
        spot=spot,
        strike=strike,
        rate=rate,
        tau=tau,
        dividend=dividend,
    )
    return Parity(
        *inputs.apply(
            lambda c, p, s, k, r, t, q: _formulas.parity(
                c, p, s * _formulas.discount(q, t), k * _formulas.discount(r, t)
            ),
            3,
        )
    )


def greeks(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> Greeks:
    """The eight Greeks (75)-(86)."""
    inputs = read(
        spot=spot, strike=strike, rate=rate, sigma=sigma, tau=tau, dividend=dividend
    )
    return Greeks(*inputs.apply(lambda *x: Option(*x).greeks(), 8))


def black_scholes(
    spot: Values,
    strike: Values,
    rate: Values,
    sigma: Values,
    tau: Values,
    *,
    dividend: Values = 0.0,
) -> Valuation:
    """Algorithm 1: both prices, parity and the Greeks."""
    inputs = read(
        spot=spot, strike=strike, rate=rate, sigma=sigma, tau=tau, dividend=dividend
    )

    def everything(*x: Values) -> tuple[Values, ...]:
        option = Option(*x)
        prices = option.prices()
        return (
            *prices,
            *_formulas.parity(*prices, option.share, option.cash),
            *option.greeks(),
        )

    call, put, *rest = inputs.apply(everything, 13)
    return Valuation(call, put, Parity(*rest[:3]), Greeks(*rest[3:]))


def implied_volatility(
    price: Values,
    spot: Values,
    strike: Values,
    rate: Values,
    tau: Values,
    *,
    kind: Values,
    dividend: Values = 0.0,
) -> Values:
    """The volatility at which the model gives `price`."""
    inputs = read(
        price=price,
        spot=spot,
        strike=strike,
        rate=rate,
        tau=tau,
        kind=kind,
        dividend=dividend,
    )
    return inputs.apply(_implied.volatility)[0]
