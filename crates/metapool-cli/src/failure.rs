//! What ends a command early, and its exit code.

use std::process::ExitCode;

use metapool::Error;
use metapool::effects::EffectsError;
use metapool::effects::network::NetworkError;
use metapool::pool::PoolError;
use metapool::regression::RegressionError;

use crate::output;

#[derive(Debug)]
pub(crate) enum Failure {
    /// A problem with the data or a file: exit code 1.
    Data(String),
    /// An output that cannot be written: exit code 1.
    Output(String),
    /// Options that cannot be right for any data: exit code 2.
    Usage(String),
}

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        let (message, code) = match self {
            Self::Data(message) | Self::Output(message) => (message, 1),
            Self::Usage(message) => (message, 2),
        };
        output::tell_error(&message);
        ExitCode::from(code)
    }

    /// A table that is no network may well have a row for each patient.
    pub(crate) fn or_patients(error: NetworkError) -> Self {
        match error {
            NetworkError::Effects(EffectsError::MissingColumns { .. }) => {
                Self::Data(format!("{error}\nFor a row per patient, give --model and --outcome."))
            }
            other => other.into(),
        }
    }

    /// Makes sure that a message about data names their file.
    pub(crate) fn in_file(self, name: &str) -> Self {
        match self {
            Self::Data(message) if !message.contains(name) => {
                Self::Data(format!("{name}: {message}"))
            }
            other => other,
        }
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        match error.into() {
            error @ (Error::Value(_)
            | Error::NetworkModel(metapool::network::NetworkModelError::Estimator(_))
            | Error::Plot(metapool::plot::PlotError::Value(_))
            | Error::Effects(EffectsError::Value(_))
            | Error::Bayes(metapool::bayes::BayesError::Options(_))
            | Error::OneStage(metapool::onestage::OneStageError::Options(_))
            | Error::Regression(
                RegressionError::Syntax { .. } | RegressionError::Interval(_),
            )
            | Error::Pool(
                PoolError::Value(_) | PoolError::IntervalNeedsEstimator { .. },
            )) => Self::Usage(error.to_string()),
            error => Self::Data(error.to_string()),
        }
    }
}
