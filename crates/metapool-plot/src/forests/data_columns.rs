//! The columns of a forest plot that show what the studies reported.

use metapool_core::display::{compact, decimals, significant};
use metapool_effects::{Mean, Outcome, Proportion, Rate};

use super::table::Column;

/// The headings of one arm's numbers, and all the numbers.
fn numbers(data: &Outcome) -> (&'static [&'static str], Vec<f64>) {
    let risks = |arms: &[Proportion]| {
        (&["Events", "Total"][..], arms.iter().flat_map(|arm| [arm.events(), arm.n()]).collect())
    };
    let rates = |arms: &[Rate]| {
        (&["Events", "Time"][..], arms.iter().flat_map(|arm| [arm.events(), arm.time()]).collect())
    };
    let means = |arms: &[Mean]| {
        (
            &["Mean", "SD", "Total"][..],
            arms.iter().flat_map(|arm| [arm.mean(), arm.sd(), arm.n()]).collect(),
        )
    };
    match data {
        Outcome::Binary(arms) => risks(&[arms.arm1, arms.arm2]),
        Outcome::Rates(arms) => rates(&[arms.arm1, arms.arm2]),
        Outcome::Means(arms) => means(&[arms.arm1, arms.arm2]),
        Outcome::Paired(pairs) => means(&[pairs.first(), pairs.second()]),
        Outcome::Ordinal(table) => (&["Total"], table.arms().map(|arm| arm.iter().sum()).to_vec()),
        Outcome::Proportion(group) => risks(&[*group]),
        Outcome::Rate(group) => rates(&[*group]),
        Outcome::Mean(group) => means(&[*group]),
        Outcome::Correlation(group) => (&["Total"], vec![group.n()]),
        _ => (&[], Vec::new()),
    }
}

/// The columns of the first study that has data. Other kinds of data are not shown.
#[derive(Default)]
pub(super) struct DataColumns {
    headings: &'static [&'static str],
    arms: usize,
    /// The decimals under each heading.
    places: Vec<usize>,
}

impl DataColumns {
    pub(super) fn new<'a>(data: impl Iterator<Item = &'a Outcome>) -> Self {
        let mut all = data.map(numbers).filter(|(headings, _)| !headings.is_empty()).peekable();
        let Some((headings, arms)) =
            all.peek().map(|(headings, values)| (*headings, values.len() / headings.len()))
        else {
            return Self::default();
        };
        // A reported number keeps its decimals, and a derived one gets three digits.
        let needed = |value: f64| {
            let text = Some(compact(value))
                .filter(|text| text.len() <= 7)
                .unwrap_or_else(|| significant(value, 3));
            text.split_once('.').map_or(0, |(_, fraction)| fraction.len())
        };
        let mut places = vec![0; headings.len()];
        for (_, values) in all.filter(|(own, _)| *own == headings) {
            values.iter().enumerate().for_each(|(index, &value)| {
                places[index % headings.len()] = places[index % headings.len()].max(needed(value))
            });
        }
        Self { headings, arms, places }
    }

    pub(super) fn columns(&self, names: &[String; 2]) -> impl Iterator<Item = Column> {
        let group = |arm: usize| if self.arms == 2 { names[arm].as_str() } else { "" };
        (0..self.arms)
            .flat_map(|arm| {
                self.headings.iter().map(move |heading| Column::numbers(group(arm), heading))
            })
            .collect::<Vec<_>>()
            .into_iter()
    }

    fn values(&self, data: &Outcome) -> Option<Vec<f64>> {
        let (headings, values) = numbers(data);
        (headings == self.headings && values.len() == self.count()).then_some(values)
    }

    pub(super) fn count(&self) -> usize {
        self.arms * self.headings.len()
    }

    fn written(&self, index: usize, value: f64) -> String {
        if value != 0.0 && value.abs() < 1e-5 {
            significant(value, 3)
        } else {
            decimals(value, self.places[index % self.places.len()].min(7))
        }
    }

    pub(super) fn cells(&self, data: &Outcome) -> Vec<String> {
        let values = self.values(data);
        (0..self.count())
            .map(|index| {
                values.as_ref().map(|values| self.written(index, values[index])).unwrap_or_default()
            })
            .collect()
    }

    /// The sums of events, patients and time in these studies, if every study has them and nobody is in both arms.
    pub(super) fn totals<'a>(&self, data: impl Iterator<Item = &'a Outcome>) -> Vec<String> {
        let all: Option<Vec<Vec<f64>>> = data
            .map(|data| self.values(data).filter(|_| !matches!(data, Outcome::Paired(_))))
            .collect();
        let total = |index: usize| {
            let additive = !matches!(self.headings[index % self.headings.len()], "Mean" | "SD");
            all.as_ref()
                .filter(|_| additive)
                .map(|all| self.written(index, all.iter().map(|values| values[index]).sum()))
                .unwrap_or_default()
        };
        (0..self.count()).map(total).collect()
    }
}
