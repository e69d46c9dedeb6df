//! Logarithmic axes. It uses nothing else of the program, so that the peer benchmark can include it.

use plotters::coord::combinators::WithKeyPoints;
use plotters::prelude::{BindKeyPoints, IntoLogRange, LogCoord};

pub type Axis = WithKeyPoints<LogCoord<f64>>;

/// The least and the greatest of `values`, each moved outwards by `margin` times.
pub fn span(values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    (low / margin, high * margin)
}

/// An axis of lengths, with ticks at powers of two.
pub fn limbs((low, high): (f64, f64), most_ticks: usize) -> Axis {
    let powers: Vec<_> = (0..32).map(|power| 2f64.powi(power)).filter(|tick| (low..=high).contains(tick)).collect();
    let stride = powers.len().div_ceil(most_ticks).max(1);
    (low..high).log_scale().with_key_points(powers.into_iter().step_by(stride).collect())
}

/// An axis of times or ratios, with ticks at round decimal values.
pub fn values((low, high): (f64, f64), most_ticks: usize) -> Axis {
    let ticks = |steps: &[f64]| -> Vec<f64> {
        let all = (-6..12).flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)));
        all.filter(|tick| (low..=high).contains(tick)).collect()
    };
    let mut choices = [&[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0][..], &[1.0, 2.0, 5.0]].map(ticks).into_iter();
    let chosen = choices.find(|ticks| ticks.len() <= most_ticks).unwrap_or_else(|| ticks(&[1.0]));
    (low..high).log_scale().with_key_points(chosen)
}

/// A tick's label, without the noise of floating point.
pub fn label(value: &f64) -> String {
    format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').into()
}
