//! A progress bar on standard error, if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// It appears with the first step, and vanishes when it is dropped.
pub(crate) struct Bar(ProgressBar);

pub(crate) fn progress_bar(task: &str) -> Bar {
    let style =
        ProgressStyle::with_template(&format!("{task} {{bar:40}} {{percent}}%  {{eta}} left"))
            .unwrap_or_else(|_| ProgressStyle::default_bar());
    Bar(ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear))
}

impl Bar {
    pub(crate) fn show(&self, done: u64, total: u64) {
        self.0.set_length(total);
        self.0.set_position(done);
    }
}
