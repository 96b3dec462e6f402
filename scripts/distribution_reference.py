"""Writes tail probabilities from mpmath at 60 digits, for the tests of metapool-core.

usage: python scripts/distribution_reference.py > crates/metapool-core/tests/tails.csv
"""

from collections.abc import Callable, Iterator

from mpmath import mp, mpf

mp.dps = 60

Row = tuple[str, float, float, float, mpf, mpf]


def ln_tails(ln_density: Callable[[mpf], mpf], at: mpf, mode: mpf, spread: mpf) -> tuple[mpf, mpf]:
    """ln of both tails of a log-concave density on the line, by quadrature away from its mode."""
    side = 1 if at >= mode else -1
    step = min(spread, 1 / (abs(mp.diff(ln_density, at)) + mpf(10) ** -30))
    height = ln_density(at)
    knots = [0, *(2**power for power in range(9))]
    area = step * mp.quad(lambda s: mp.exp(ln_density(at + side * step * s) - height), knots)
    far = height + mp.log(area)
    near = mp.log1p(-mp.exp(far))
    return (near, far) if side > 0 else (far, near)


def gamma_tails(shape: mpf, x: mpf) -> tuple[mpf, mpf]:
    constant = mp.loggamma(shape)
    return ln_tails(
        lambda u: shape * u - mp.exp(u) - constant, mp.log(x), mp.log(shape), 1 / mp.sqrt(shape)
    )


def beta_tails(a: mpf, b: mpf, odds: mpf) -> tuple[mpf, mpf]:
    constant = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    return ln_tails(
        lambda u: a * u - (a + b) * mp.log1p(mp.exp(u)) - constant,
        mp.log(odds),
        mp.log(a / b),
        mp.sqrt(1 / a + 1 / b),
    )


def rows() -> Iterator[Row]:
    for z in [0.001, 0.75, 1.96, 5.0, 12.0, 29.9, 30.1, 39.0, 100.0, 1e4]:
        upper = mp.erfc(mpf(z) / mp.sqrt(2)) / 2
        yield "normal", z, 0, 0, mp.log1p(-upper), mp.log(upper)
    for df in [0.5, 1.0, 2.0, 5.97, 30.0, 150.0, 1e3, 1e4, 1e6, 1e8, 1e12]:
        for t in [1e-6, 0.5, 1.7, 2.0, 10.0, 37.0, 1e3, 1e100]:
            upper = beta_tails(mpf(0.5), mpf(df) / 2, mpf(t) ** 2 / df)[1] - mp.log(2)
            yield "t", t, df, 0, mp.log1p(-mp.exp(upper)), upper
    for df in [1.0, 2.0, 7.0, 99.0, 300.0, 1e4, 1e6]:
        for x in [1e-20, 1e-3, 0.3 * df, 0.99 * df, df, df + 3, df + 4 * df**0.5, 3 * df, 2e3 + df]:
            yield "chi-squared", x, df, 0, *gamma_tails(mpf(df) / 2, mpf(x) / 2)
    for df1, df2 in [(1.0, 1.0), (3.0, 10.0), (10.0, 1e6), (200.0, 500.0)]:
        for x in [0.01, 1.0, 4.0, 1e5, 1e18]:
            yield "f", x, df1, df2, *beta_tails(mpf(df1) / 2, mpf(df2) / 2, mpf(x) * df1 / df2)
    for a, b in [(0.5, 0.5), (2.0, 5.0), (3.0, 1e4), (1.0, 1e6), (20.0, 1e7), (1e6, 1e6)]:
        mean = a / (a + b)
        for x in [1e-30, 0.5 * mean, 0.999 * mean, 1.0001 * mean, 1.9 * mean]:
            yield "beta", x, a, b, *beta_tails(mpf(a), mpf(b), mpf(x) / (1 - mpf(x)))


def main() -> None:
    print("distribution,x,first,second,ln_lower,ln_upper")
    for name, x, first, second, *tails in rows():
        print(name, repr(x), first, second, *(repr(float(tail)) for tail in tails), sep=",")


if __name__ == "__main__":
    main()
