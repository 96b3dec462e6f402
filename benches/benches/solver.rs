//! A whole fit, leave-one-out and the fused pass, from 10 to 100,000 studies.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use metapool::heterogeneity::Sample;
use metapool::heterogeneity::solver::VarianceModel;
use metapool::prelude::*;
use metapool_benches::data;

/// Times `work` on many different data sets of each size, so that no branch is learnt.
fn by_size<I, T>(
    criterion: &mut Criterion,
    name: &str,
    prepare: impl Fn(&Vec<Estimate>) -> I,
    work: impl Fn(&I) -> T,
) {
    let mut group = criterion.benchmark_group(name);
    for k in [10, 100, 1_000, 10_000, 100_000] {
        let inputs: Vec<I> = data::sets((50_000 / k).max(3), k).iter().map(&prepare).collect();
        let mut next = inputs.iter().cycle();
        group.throughput(Throughput::Elements(k as u64));
        group.bench_function(BenchmarkId::from_parameter(k), |bencher| {
            bencher.iter(|| next.next().map(|input| work(black_box(input))))
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for (name, method) in [("reml", Tau2Method::Reml), ("pm", Tau2Method::PauleMandel)] {
        by_size(&mut criterion, name, Vec::clone, |set| RandomEffects::new().tau2(method).fit(set));
    }
    by_size(
        &mut criterion,
        "leave-one-out",
        |set| data::effects(set),
        |effects| LeaveOneOut::new(effects, Pooling::new()),
    );
    let sample = |set: &Vec<Estimate>| Sample::new(set).expect("valid studies");
    by_size(&mut criterion, "pass", sample, |sample| sample.probe(black_box(1.0)));
    by_size(&mut criterion, "scalar-pass", sample, |sample| sample.scalar_probe(black_box(1.0)));
    criterion.final_summary();
}
