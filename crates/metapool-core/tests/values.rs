//! Checked values, their JSON and their text.

use metapool_core::display::{Digits, grouped, list, significant};
use metapool_core::{Estimate, Interval, Level, PValue, Scale, Warning};
use serde_json::{from_str, json, to_value};

#[test]
fn constructors_name_the_field_at_fault() {
    let message =
        |result: Result<Estimate, metapool_core::InvalidValue>| result.unwrap_err().to_string();
    assert_eq!(message(Estimate::with_se(0.1, 0.0)), "se is 0, but must be a number above 0");
    assert!(message(Estimate::with_variance(0.1, f64::NAN)).starts_with("variance is NaN"));
    assert!(message(Estimate::with_se(f64::INFINITY, 1.0)).starts_with("estimate is inf"));
    assert!(Level::percent(0.95).is_err() && Level::new(95.0).is_err());
}

#[test]
fn deserializing_validates() {
    assert!(from_str::<Estimate>(r#"{"estimate": 1, "se": -1}"#).is_err());
    assert!(from_str::<Interval>("[2, 1]").is_err());
    assert!(from_str::<Level>("1.5").is_err());
    assert!(from_str::<PValue>(r#"{"p": 1.5}"#).is_err());
    assert!(from_str::<PValue>(r#"{"p": 0.5, "log10_p": -3}"#).is_err());
    assert_eq!(from_str::<Estimate>(r#"{"estimate": 1, "se": 2}"#).unwrap().variance(), 4.0);
}

#[test]
fn an_unbounded_limit_is_null() {
    let interval = Interval::between(f64::NEG_INFINITY, 2.0);
    assert_eq!(to_value(interval).unwrap(), json!([null, 2.0]));
    assert_eq!(from_str::<Interval>("[null, 2]").unwrap(), interval);
}

#[test]
fn a_warning_carries_its_message() {
    let warning = Warning::RepeatedLabels { studies: vec!["A".into()] };
    let written = to_value(&warning).unwrap();
    assert_eq!(written["kind"], "repeated-labels");
    assert_eq!(written["message"], warning.to_string());
    assert_eq!(serde_json::from_value::<Warning>(written).unwrap(), warning);
}

#[test]
fn p_values_are_written_with_two_digits() {
    let text = |p| PValue::new(p).unwrap().to_string();
    let written = [1.0, 0.127, 0.0457, 0.04996, 0.05, 0.00103, 3.02e-12, 9.97e-7, 0.0].map(text);
    assert_eq!(
        written,
        ["1.00", "0.13", "0.046", "0.04996", "0.05", "0.0010", "3.0e-12", "1.0e-6", "0"]
    );
    assert_eq!(PValue::from_ln(-1000.0).to_string(), "5.1e-435");
}

#[test]
fn digits_follow_the_precision_in_any_units() {
    let text = |unit: f64| {
        let ci = Interval::between(-1.067 * unit, -0.362 * unit);
        Digits::for_intervals(Scale::Identity, [ci]).estimate(-0.7145 * unit, ci)
    };
    assert_eq!(text(1e-3 * 1.001), "-0.00072 (-0.00107 to -0.00036)");
    assert_eq!(text(1e6), "-714500 (-1067000 to -362000)");
    assert_eq!(text(1e-20), "-7.1e-21 (-1.07e-20 to -3.6e-21)");
    let ratios = Digits::for_intervals(Scale::Log, [Interval::between(-0.5, 0.5)]);
    assert_eq!(ratios.interval(Interval::between(-6.0, 8.0)), "0.002 to 2981");
    assert_eq!(ratios.interval(Interval::UNBOUNDED), "0 to ∞");
    assert_eq!((significant(0.014743, 3), grouped(28003)), ("0.0147".into(), "28,003".into()));
    assert_eq!(list(&["A", "B", "C"]), "A, B and C");
}
