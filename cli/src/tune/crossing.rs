//! From two noisy, stepped curves to one threshold.

use nikhilam::Thresholds;

/// Nanoseconds for one call, without a method and with it.
#[derive(Clone, Copy)]
pub struct Sample {
    pub limbs: usize,
    pub without: f64,
    pub with: f64,
}

/// The threshold that loses least time over all the lengths, against always taking the faster side.
///
/// A loss counts as a share of the faster time, and each doubling of length weighs the same. The
/// first crossing would not do: noise makes false ones, and a transform's steps make several.
pub fn least_loss(samples: &[Sample], allowance: f64) -> usize {
    // What lowering the threshold past sample `index` saves; it is negative where the method loses.
    let saving = |index: usize| {
        let Sample { limbs, without, with } = samples[index];
        let without = without * (1.0 + allowance);
        let below = samples[index.saturating_sub(1)].limbs;
        let above = samples.get(index + 1).map_or(limbs + 1, |next| next.limbs);
        (without - with) / without.min(with) * (above as f64 / below as f64).ln()
    };
    let (mut saved, mut most, mut first) = (0.0, 0.0, None);
    for index in (0..samples.len()).rev() {
        saved += saving(index);
        if saved > most {
            (most, first) = (saved, Some(index));
        }
    }
    match first {
        None => Thresholds::NEVER,
        Some(0) => samples[0].limbs,
        Some(index) => (samples[index - 1].limbs + samples[index].limbs).div_ceil(2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lengths from 10 to 400, where the method takes `ratio` times as long.
    fn curve(mut ratio: impl FnMut(f64) -> f64) -> Vec<Sample> {
        (10..=400).map(|limbs| Sample { limbs, without: 1.0, with: ratio(limbs as f64) }).collect()
    }

    #[test]
    fn a_clean_crossing_is_found_exactly() {
        assert_eq!(least_loss(&curve(|limbs| 99.5 / limbs), 0.0), 100);
    }

    #[test]
    fn a_method_may_win_everywhere_or_nowhere() {
        assert_eq!(least_loss(&curve(|_| 0.9), 0.0), 10);
        assert_eq!(least_loss(&curve(|_| 1.1), 0.0), Thresholds::NEVER);
        assert_eq!(least_loss(&[], 0.0), Thresholds::NEVER);
    }

    #[test]
    fn a_short_win_before_a_step_is_passed_over() {
        let stepped = |limbs| if (60.0..64.0).contains(&limbs) || limbs >= 100.0 { 0.95 } else { 1.2 };
        assert_eq!(least_loss(&curve(stepped), 0.0), 100);
    }

    #[test]
    fn a_short_loss_after_a_step_is_borne() {
        let stepped = |limbs| if (128.0..132.0).contains(&limbs) || limbs < 100.0 { 1.05 } else { 0.8 };
        assert_eq!(least_loss(&curve(stepped), 0.0), 100);
    }

    #[test]
    fn an_allowance_accepts_a_small_cost() {
        assert_eq!(least_loss(&curve(|limbs| 1.0 + 0.99 / limbs), 0.02), 50);
    }

    #[test]
    fn noise_of_a_fifth_moves_the_threshold_little() {
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            let threshold = least_loss(&curve(|limbs| 100.0 / limbs * (0.8 + 0.4 * random.f64())), 0.0);
            assert!((85..=118).contains(&threshold), "seed {seed} gave {threshold}");
        }
    }
}
