//! Searches along one parameter of a profile likelihood.

use metapool_core::roots::solve_increasing;

use crate::OneStageError;

/// A profile log-likelihood: its value and its slope at a point.
pub(crate) type Profile<'a> = &'a mut dyn FnMut(f64) -> Result<(f64, f64), OneStageError>;

/// Where a variance has its highest maximum, with the likelihood there. A grid from `small` up, by
/// factors of 3, finds every maximum that is not very narrow.
pub(crate) fn best_variance(
    profile: Profile<'_>,
    small: f64,
    largest: f64,
    name: &str,
) -> Result<(f64, f64), OneStageError> {
    let (value, mut before) = profile(0.0)?;
    let (mut best, mut low, mut high) = ((0.0, value), 0.0, small.clamp(1e-9, 0.05));
    loop {
        let (value, slope) = profile(high)?;
        if before > 0.0 && slope <= 0.0 {
            let found = summit(profile, (low, before), (high, slope))?;
            best = if found.1 > best.1 || low == 0.0 { found } else { best };
        }
        if slope <= 0.0 && (value < best.1 - 10.0 || high > 10.0) {
            return Ok(best);
        }
        if high > largest {
            return Err(OneStageError::Unconverged(format!("{name} grows without limit")));
        }
        (low, before, high) = (high, slope, 3.0 * high);
    }
}

/// The root of the slope in a bracket, by the Illinois method.
fn summit(
    profile: Profile<'_>,
    mut kept: (f64, f64),
    mut last: (f64, f64),
) -> Result<(f64, f64), OneStageError> {
    let tolerance = 1e-10 * last.0;
    for _ in 0..200 {
        let x = last.0 - last.1 * (last.0 - kept.0) / (last.1 - kept.1);
        let (value, slope) = profile(x)?;
        if slope == 0.0
            || (x - kept.0).abs().max((x - last.0).abs()) <= tolerance
            || (slope * (last.0 - kept.0)).abs() < 1e-13
        {
            return Ok((x, value));
        }
        kept = if (slope > 0.0) == (last.1 > 0.0) { (kept.0, 0.5 * kept.1) } else { last };
        last = (x, slope);
    }
    Err(OneStageError::Unconverged("a variance still moves after 200 steps".to_owned()))
}

/// How far from `top`, in the `direction` ±1, the signed root of the likelihood ratio reaches `z`; at most `farthest`.
pub(crate) fn reach(
    profile: Profile<'_>,
    (top, height): (f64, f64),
    direction: f64,
    z: f64,
    (guess, farthest): (f64, f64),
) -> Result<f64, OneStageError> {
    let mut failure = None;
    let mut gap = |distance: f64| match distance {
        _ if failure.is_some() => (0.0, 1.0),
        ..=0.0 => (-z, f64::NAN),
        _ if distance >= farthest => (1.0, f64::NAN),
        _ => match profile(top + direction * distance) {
            Ok((value, slope)) => {
                let root = (2.0 * (height - value)).max(0.0).sqrt();
                // The likelihood is not known well enough to go on to the last bit.
                (if (root - z).abs() < 1e-8 { 0.0 } else { root - z }, -direction * slope / root)
            }
            Err(error) => (failure = Some(error), (0.0, 1.0)).1,
        },
    };
    let distance = solve_increasing(&mut gap, guess.min(0.5 * farthest), guess);
    failure.map_or(Ok(distance.min(farthest)), Err)
}

/// The profile-likelihood interval of a variance. It is unbounded if it passes `largest`.
pub(crate) fn variance_interval(
    profile: Profile<'_>,
    best: (f64, f64),
    z: f64,
    (small, largest): (f64, f64),
) -> Result<metapool_core::Interval, OneStageError> {
    let guess = best.0.max(small);
    let lower = if 2.0 * (best.1 - profile(0.0)?.0) <= z * z {
        0.0
    } else {
        best.0 - reach(profile, best, -1.0, z, (guess, best.0))?
    };
    let above = reach(profile, best, 1.0, z, (guess, largest))?;
    Ok(metapool_core::Interval::between(
        lower,
        if above < 0.999 * largest { best.0 + above } else { f64::INFINITY },
    ))
}
