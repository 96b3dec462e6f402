//! The sampler against the integration, and what is refused. The values are in `fixtures/expected`.

mod support;

use support::*;

fn number(result: &serde_json::Value, path: &str) -> f64 {
    select(result, path)[0].as_f64().unwrap()
}

#[test]
fn the_sampler_and_the_integration_agree() {
    let folder = tempfile::tempdir().unwrap();
    for (line, paths) in [
        ("aspirin.csv", &["effect", "tau", "studies.5.shrunken", "predictive"][..]),
        ("kidney-stones.csv --tau-prior uniform:1", &["effect", "tau"]),
        (
            "bcg.csv --moderators latitude --tau-prior log-normal:-1,1",
            &["effect", "tau", "coefficients.1"],
        ),
        ("smoking.csv --tau-prior half-cauchy:0.5 --better higher", &["comparisons.0", "tau"]),
    ] {
        let file = folder.path().join("draws.csv");
        let (exact, sampled) = (
            json(&format!("bayes {line}"), ""),
            json(&format!("bayes {line} --save-draws \"{}\"", file.display()), ""),
        );
        for path in paths {
            let [own, other] = [&exact, &sampled]
                .map(|result| move |key: &str| number(result, &format!("{path}.{key}")));
            assert!(
                (own("mean") - other("mean")).abs() < 4.0 * other("diagnostics.mcse"),
                "{line}: {path}"
            );
            assert!((own("sd") / other("sd") - 1.0).abs() < 0.06, "{line}: {path}");
        }
        for (own, other) in
            select(&exact, "ranking.*.sucra").iter().zip(select(&sampled, "ranking.*.sucra"))
        {
            assert!((own.as_f64().unwrap() - other.as_f64().unwrap()).abs() < 0.015);
        }
        assert_eq!(std::fs::read_to_string(&file).unwrap().lines().count(), 20_001);
    }
}

#[test]
fn a_seed_gives_the_same_draws_on_any_number_of_threads() {
    let draws = |threads: &str, seed: u32| {
        let mut command = command(&format!(
            "bayes smoking.csv --likelihood binomial --draws 800 --seed {seed} --save-draws - --format json"
        ));
        command.env("RAYON_NUM_THREADS", threads);
        finish(command, "").out
    };
    assert!(draws("1", 5).starts_with("chain,draw,"));
    assert_eq!(draws("1", 5), draws("3", 5));
    assert_ne!(draws("1", 5), draws("1", 6));
}

#[test]
fn the_fixed_effect_with_a_flat_prior_is_the_inverse_variance_mean() {
    let (bayes, pooled) = (
        json("bayes bcg.csv --tau-prior none --effect-prior flat", ""),
        json("pool bcg.csv --fixed iv", ""),
    );
    assert_numbers(
        &bayes,
        "effect.ci",
        &[number(&pooled, "fixed.ci.0"), number(&pooled, "fixed.ci.1")],
    );
}

#[test]
fn the_defaults_follow_the_units() {
    let fit = |unit: f64| {
        json("bayes -", format!("estimate,se\n{unit},{unit}\n{},{}\n", 5.0 * unit, 2.0 * unit))
    };
    for unit in [1e-100, 1e100] {
        assert!(
            (number(&fit(unit), "effect.ci.1") / unit / number(&fit(1.0), "effect.ci.1") - 1.0)
                .abs()
                < 1e-6
        );
    }
}

#[test]
fn an_improper_posterior_is_refused() {
    assert_refused(
        "bayes kidney-stones.csv --tau-prior uniform --effect-prior flat",
        "",
        1,
        &["improper", "at least 3"],
    );
    assert_refused(
        "bayes - --likelihood binomial --effect-prior flat",
        "events1,n1,events2,n2\n0,20,3,20\n0,30,4,30",
        1,
        &["improper"],
    );
    assert_refused("bayes aspirin.csv --tau-prior half-normal:0", "", 2, &["above 0"]);
}

#[test]
fn poor_sampling_is_loud() {
    let done = run(
        "bayes - --likelihood binomial --effect-prior normal:0,1000 --draws 400",
        "events1,n1,events2,n2\n0,20,3,20\n0,30,4,30",
    );
    assert!(done.out.contains("DO NOT RELY") && done.err.contains("DO NOT RELY"), "{}", done.out);
}
