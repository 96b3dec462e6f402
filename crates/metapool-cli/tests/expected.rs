//! Holds the command to the values of `fixtures/expected`; `fixtures/README.md` has their format.

mod support;

use serde_json::Value;
use support::{json, root, select, words};

fn agrees(
    expected: &str,
    found: &Value,
    path: &str,
    relative: Option<f64>,
    slack: Option<f64>,
) -> bool {
    let (Ok(number), Some(value)) = (expected.parse::<f64>(), found.as_f64()) else {
        return expected == "_"
            || found.as_str().map_or_else(|| found.to_string(), String::from) == expected;
    };
    let decimals = expected.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let allowed = match relative {
        // A small p-value inherits the error of its statistic times its logarithm.
        Some(relative) if path.ends_with(".p") => relative * number * (10.0 - 2.0 * number.ln()),
        Some(relative) => relative * number.abs() + 1e-10,
        None => 0.5 * 0.1_f64.powi(decimals as i32),
    };
    (value - number).abs() <= slack.unwrap_or(allowed)
}

fn check(name: &str) {
    let text =
        std::fs::read_to_string(root().join(format!("fixtures/expected/{name}.txt"))).unwrap();
    let (mut command, mut output, mut relative, mut faults, mut checked) =
        ("", Value::Null, None, Vec::new(), 0);
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(tolerance) = line.strip_prefix("relative ") {
            relative = Some(tolerance.trim().parse().unwrap());
        } else if line.starts_with(' ') {
            let (line, slack) = line
                .split_once('±')
                .map_or((line, None), |(line, slack)| (line, slack.trim().parse().ok()));
            let words = words(line);
            let (path, expected) = words.split_first().unwrap();
            let found = select(&output, path);
            checked += 1;
            if found.len() != expected.len()
                || !expected
                    .iter()
                    .zip(&found)
                    .all(|(expected, found)| agrees(expected, found, path, relative, slack))
            {
                faults.push(format!(
                    "{command}:{line}, found {}",
                    serde_json::to_string(&found).unwrap()
                ));
            }
        } else {
            (command, output) = (line, json(line, ""));
        }
    }
    assert!(
        checked > 0 && faults.is_empty(),
        "{} of {checked} differ:\n{}",
        faults.len(),
        faults.join("\n")
    );
}

macro_rules! files {
    ($($name:ident),+) => {
        $(#[test] fn $name() { check(&stringify!($name).replace('_', "-")); })+

        #[test]
        fn every_file_is_checked() {
            let files = std::fs::read_dir(root().join("fixtures/expected")).unwrap().count();
            assert_eq!(files, [$(stringify!($name)),+].len());
        }
    };
}

files!(
    antoniou,
    deeks,
    dersimonian_kacker,
    lane,
    r_bayes,
    r_explore,
    r_network,
    r_one_stage,
    r_pool
);
