//! Root finding in one dimension.

/// The root of an increasing function, by Newton's method inside a bracket that it builds itself.
///
/// `f` returns the value and the slope; a slope that is poor or NaN only costs time. `unit` is a
/// distance over which the function changes appreciably: the first step is at most that long, and
/// the root is found to about 10⁻¹⁴ of `unit` + |root|. Without a root the result is infinite, on
/// the side where the function approaches 0.
///
/// ```
/// let root = metapool_core::roots::solve_increasing(|x| (x.exp() - 2.0, x.exp()), 0.0, 1.0);
/// assert!((root - std::f64::consts::LN_2).abs() < 1e-15);
/// ```
pub fn solve_increasing(mut f: impl FnMut(f64) -> (f64, f64), start: f64, unit: f64) -> f64 {
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    let (mut x, mut reach, mut last_step) =
        (start, unit.abs().max(f64::MIN_POSITIVE), f64::INFINITY);
    while x.is_finite() {
        let (value, slope) = f(x);
        if value == 0.0 {
            break;
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = x;
        let tolerance = 1e-14 * (unit.abs() + x.abs()) + f64::MIN_POSITIVE;
        let newton = -value / slope;
        let usable = slope > 0.0 && slope.is_finite();
        if usable && newton.abs() <= tolerance {
            return x + newton;
        }
        if high - low <= tolerance {
            break;
        }
        // Newton must keep halving its step, or it gives way to bisection or to a longer reach.
        let trusted = usable
            && newton.abs() <= reach.min(0.5 * last_step)
            && low < x + newton
            && x + newton < high;
        let step = if trusted {
            newton
        } else if (high - low).is_finite() {
            0.5 * low + 0.5 * high - x
        } else {
            reach *= 2.0;
            if value < 0.0 { 0.5 * reach } else { -0.5 * reach }
        };
        last_step = step.abs();
        x += step;
    }
    x
}
