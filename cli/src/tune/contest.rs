//! What is raced to find each threshold.

use super::timer::time;
use super::workload::Work;
use nikhilam::{Algorithm, Method, Multiplier, Threshold, Thresholds};
use std::{hint::black_box, ops::RangeInclusive};

/// The probe for near-base operands may slow dense ones by this share.
const PROBE_ALLOWANCE: f64 = 0.02;

/// One piece of work, timed at many lengths without a method and with it.
#[derive(Clone)]
pub struct Contest {
    pub key: Threshold,
    pub work: Work,
    /// In the unit of the key.
    pub lengths: RangeInclusive<usize>,
    /// The names of the two sides.
    pub without: &'static str,
    pub with: &'static str,
    /// How the library reports the method, if it does.
    pub method: Option<Method>,
    /// The share by which the method may be slower, and still be chosen.
    pub allowance: f64,
    /// Its part of the tuner's time, relative to the others'.
    pub share: u32,
}

/// In the order of the keys, so that each method meets the simpler ones at their best. A key with
/// two contests takes the higher of their thresholds.
pub fn all() -> Vec<Contest> {
    use Threshold::*;
    use Work::*;
    let plain = |key, work, lengths, without, with| Contest {
        key,
        work,
        lengths,
        without,
        with,
        method: None,
        allowance: 0.0,
        share: 1,
    };
    let tier = |key, work, lengths, without, with, method, share| Contest {
        method: Some(method),
        share,
        ..plain(key, work, lengths, without, with)
    };
    let radix52 = |key, work, lengths| plain(key, work, lengths, "64-bit limbs", "radix 52");
    let karatsuba = |key, work| tier(key, work, 4..=512, "basecase", "Karatsuba", Method::Karatsuba, 2);
    let toom3 = |key, work| tier(key, work, 24..=2048, "Karatsuba", "Toom-3", Method::Toom3, 2);
    let fft = |key, work, lengths| tier(key, work, lengths, "splitting", "FFT", Method::Fft, 3);
    let ntt = |key, work| tier(key, work, 512..=1 << 19, "FFT or splitting", "NTT", Method::Ntt, 10);
    let shortcut = |key, work| plain(key, work, 2..=256, "dense method", "near-base shortcut");
    let probe = |key, work| Contest { allowance: PROBE_ALLOWANCE, ..plain(key, work, 2..=256, "no probe", "probe") };
    vec![
        plain(VectorAdd, Add, 1..=256, "scalar", "vector add"),
        plain(VectorShift, Shift, 1..=256, "scalar", "vector shift"),
        radix52(MulRadix52, Product, 2..=64),
        radix52(ThinRadix52, ThinProduct, 2..=32),
        radix52(SqrRadix52, Square, 2..=64),
        karatsuba(MulKaratsuba, Product),
        karatsuba(SqrKaratsuba, Square),
        toom3(MulToom3, Product),
        toom3(SqrToom3, Square),
        fft(MulFft, Product, 24..=4096),
        fft(ThinFft, ThinProduct, 8..=1024),
        fft(SqrFft, Square, 24..=4096),
        ntt(MulNtt, Product),
        ntt(SqrNtt, Square),
        shortcut(MulNearBase, NearBaseProduct),
        probe(MulNearBase, Product),
        shortcut(SqrNearBase, NearBaseSquare),
        probe(SqrNearBase, Square),
        Contest { share: 3, ..plain(Hybrid, Product, 2..=512, "Algorithm 2", "Algorithm 3") },
        Contest { share: 4, ..plain(Parallel, ProductOfLength, 1024..=1 << 18, "one thread", "all threads") },
    ]
}

impl Contest {
    /// Why it cannot be held, if it cannot.
    pub fn obstacle(&self, multiplier: &Multiplier, threads: usize) -> Option<&'static str> {
        let backend = multiplier.backend().name();
        match self.key {
            Threshold::VectorAdd | Threshold::VectorShift if backend == "scalar" => {
                Some("this back end has no vectors")
            }
            Threshold::Parallel if threads < 2 => Some("there is only one thread"),
            Threshold::Parallel if !cores_are_free(threads) => Some("the other cores are busy"),
            Threshold::MulRadix52 | Threshold::ThinRadix52 | Threshold::SqrRadix52 if backend != "avx512" => {
                Some("this back end has no IFMA")
            }
            _ => None,
        }
    }

    /// The two sides at one length: the method is off, or takes the top level alone. The methods
    /// after it are off in both.
    pub fn sides(&self, multiplier: Multiplier, limbs: usize) -> [Multiplier; 2] {
        // A thin shape's threshold lies between the two keys, so they move together.
        let partner = match self.key {
            Threshold::ThinRadix52 => Threshold::MulRadix52,
            Threshold::ThinFft => Threshold::MulFft,
            key => key,
        };
        let later = Threshold::ALL.iter().skip_while(|&&key| key != self.key);
        let base = later.fold(multiplier.thresholds(), |thresholds, &key| thresholds.with(key, Thresholds::NEVER));
        let algorithm = if self.key == Threshold::Hybrid { Algorithm::Hybrid } else { Algorithm::Auto };
        [Thresholds::NEVER, limbs].map(|value| {
            multiplier.with_algorithm(algorithm).with_thresholds(base.with(self.key, value).with(partner, value))
        })
    }
}

/// Whether threads that share nothing gain anything. If not, the verdict would be on the machine's load.
fn cores_are_free(threads: usize) -> bool {
    let spin = || (0..5_000_000u32).for_each(|step| _ = black_box(step));
    let alone = (0..5).map(|_| time(spin)).min().unwrap_or_default();
    let gains = (0..8).map(|_| threads as f64 * alone.div_duration_f64(time(|| _ = rayon::broadcast(|_| spin()))));
    gains.filter(|&gain| gain > 1.4).count() >= 6
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_threshold_has_a_contest_in_order() {
        let mut keys: Vec<_> = all().iter().map(|contest| contest.key).collect();
        keys.dedup();
        assert_eq!(keys, Threshold::ALL);
        assert!(all().iter().all(|contest| *contest.lengths.start() >= contest.key.minimum()));
    }
}
