//! A table reads back the same in any dialect, and no damage makes a reader panic.

use std::io::Write;

use metapool_io::TableReader;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

#[derive(Debug, Clone)]
struct Dialect {
    separator: &'static str,
    line_end: &'static str,
    encoding: &'static str,
    headings: [&'static str; 5],
    /// Decimal comma, thousands, quoted cells, spaces, a title, blank rows and a note, Unicode minus, gzip.
    traits: [bool; 8],
}

fn dialect() -> impl Strategy<Value = Dialect> {
    let headings = [
        ["study", "mean1", "n1", "mean2", "n2"],
        ["Author", "Treatment mean", "N (treatment)", "Mean, control", "CONTROL_TOTAL"],
        ["studlab", "mean.e", "n.e", "m2i", "n2i"],
    ];
    let parts = (
        select(&[",", ";", "\t", "|"][..]),
        select(&["\n", "\r\n", "\r"][..]),
        select(&["utf-8", "bom", "utf-16le", "utf-16be", "windows-1252"][..]),
        select(headings.to_vec()),
        any::<[bool; 8]>(),
    );
    parts.prop_map(|(separator, line_end, encoding, headings, traits)| Dialect {
        separator,
        line_end,
        encoding,
        headings,
        traits,
    })
}

type Study = (String, i32, u32);

fn written(studies: &[Study], dialect: &Dialect) -> Vec<u8> {
    let [comma, thousands, quoted, spaces, title, notes, minus, gzip] = dialect.traits;
    let mean = |hundredths: i32| {
        format!("{:.2}", f64::from(hundredths) / 100.0)
            .replace('.', if comma { "," } else { "." })
            .replace('-', if minus && dialect.encoding != "windows-1252" { "−" } else { "-" })
    };
    let count = |n: u32| {
        if thousands && n > 999 {
            format!("{}{}{:03}", n / 1000, if comma { "." } else { "," }, n % 1000)
        } else {
            n.to_string()
        }
    };
    let cell = |text: &str| {
        let text = if quoted || text.contains(dialect.separator) || text.contains('"') {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.to_owned()
        };
        if spaces { format!(" {text} ") } else { text }
    };
    let line = |cells: [&str; 5]| cells.map(cell).join(dialect.separator);
    let mut lines = if title {
        vec!["Table 2. Outcomes, by trial".to_owned(), String::new()]
    } else {
        Vec::new()
    };
    lines.push(line(dialect.headings));
    for (label, value, n) in studies {
        lines.push(line([label, &mean(*value), &count(*n), &mean(-value), &count(n + 1)]));
        lines.extend(notes.then(|| dialect.separator.repeat(4)));
    }
    lines.extend(notes.then(|| "Scores are changes from baseline".to_owned()));
    let text = lines.join(dialect.line_end);
    let bytes: Vec<u8> = match dialect.encoding {
        "bom" => format!("\u{feff}{text}").into(),
        "utf-16le" => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        "windows-1252" => text.chars().map(|letter| letter as u8).collect(),
        _ => text.into(),
    };
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&bytes).unwrap();
    if gzip { packed.finish().unwrap() } else { bytes }
}

fn samples() -> Vec<Vec<u8>> {
    let fixture = |name: &str| {
        std::fs::read(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let texts = [
        r#"[{"study":"A","control":{"events":1,"n":9},"treatment":{"events":2,"n":8}}]"#,
        "Study,HR (95% CI),Control n/N\nA,0·87 (0.66–1.15),3/40\n",
        "Analysis group,Analysis number,Study,Subgroup,Experimental cases,Experimental N,Mean\n1,1,A,x,3,9,0.5\n",
        "Name,Data Type,Statistical Method,Effect Measure,Analysis Model,Events 1,Qint\nC,,,,,,\nO,DIC,MH,OR,Fixed,3,0\nA,,,,,3,\n",
    ];
    ["extraction.xlsx", "extraction.xls", "extraction.ods", "review.rm5", "oxytocin.csv"]
        .map(fixture)
        .into_iter()
        .chain(texts.map(Vec::from))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_dialect_reads_back(studies in prop::collection::vec(("[A-ZÅÉ][a-zéü]{6}(, Jr| \"B\"|; II)? 19[0-9]{2}", -9999..9999, 1..20_000_u32), 1..6), dialect in dialect()) {
        let table = TableReader::new().read(&written(&studies, &dialect)[..], "table").unwrap();
        prop_assert_eq!(table.rows().len(), studies.len());
        for (row, (label, value, n)) in table.rows().iter().zip(&studies) {
            prop_assert_eq!(row.label(), label);
            let numbers = ["mean1", "n1", "mean2", "n2"].map(|column| row.number(column).unwrap());
            prop_assert_eq!(numbers, [f64::from(*value) / 100.0, f64::from(*n), f64::from(-value) / 100.0, f64::from(n + 1)]);
        }
    }

    #[test]
    fn damage_gives_a_table_or_an_error(mut bytes in select(samples()), cut: Option<Index>, changes in prop::collection::vec((any::<Index>(), any::<u8>()), 0..6)) {
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        if let Err(error) = TableReader::new().open(&bytes[..], "damaged") {
            prop_assert!(error.to_string().starts_with("damaged: "));
        }
    }
}
