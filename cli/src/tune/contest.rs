//! What is raced to find each threshold.

use super::crates::{self, Crate};
use super::gmp::{self, Call, SECRET_LIMBS};
use super::timer::time;
use super::workload::{Side, Work};
use super::{modular, operations};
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

/// In an order in which each method meets the simpler ones at their best. A key with
/// two contests takes the higher of their thresholds.
pub fn all() -> Vec<Contest> {
    use Threshold::*;
    use Work::{
        Add, Gmp, LongProduct, NearBaseProduct, NearBaseSquare, Product, ProductOfLength, Shift, Square, ThinProduct,
        UnequalProduct,
    };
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
    let radix48 = |key, work| tier(key, work, 4..=64, "64-bit limbs", "radix 48", Method::Radix48, 1);
    let radix28 = |key, work| tier(key, work, 2..=100, "64-bit limbs", "radix 28", Method::Radix28, 1);
    let in_digits = |key, work| tier(key, work, 16..=128, "basecase", "Karatsuba in digits", Method::DigitKaratsuba, 1);
    let toom3 = |key, work| tier(key, work, 24..=2048, "Karatsuba", "Toom-3", Method::Toom3, 2);
    let fft = |key, work, lengths| tier(key, work, lengths, "splitting", "FFT", Method::Fft, 3);
    let ntt = |key, work| tier(key, work, 512..=1 << 19, "FFT or splitting", "NTT", Method::Ntt, 10);
    let shortcut = |key, work| plain(key, work, 2..=256, "dense method", "near-base shortcut");
    let probe = |key, work| Contest { allowance: PROBE_ALLOWANCE, ..plain(key, work, 2..=256, "no probe", "probe") };
    let secret = |call| plain(GmpSecret, Gmp(call), 1..=SECRET_LIMBS, "nikhilam", "GMP");
    let over_gmp = |key, call, lengths| plain(key, Gmp(call), lengths, "GMP", "nikhilam");
    let over_crate = |key, peer, lengths, name| plain(key, Work::Crate(peer), lengths, name, "nikhilam");
    let products = [
        plain(VectorAdd, Add, 1..=256, "scalar", "vector add"),
        plain(VectorShift, Shift, 1..=4096, "scalar", "vector shift"),
        radix52(MulRadix52, Product, 2..=64),
        radix52(ThinRadix52, ThinProduct, 1..=32),
        radix52(LongRadix52, LongProduct, 8..=1024),
        radix52(SqrRadix52, Square, 2..=64),
        radix28(MulRadix28, Product),
        radix28(ThinRadix28, ThinProduct),
        radix28(SqrRadix28, Square),
        karatsuba(MulKaratsuba, Product),
        karatsuba(UnequalKaratsuba, UnequalProduct),
        tier(ThinKaratsuba, ThinProduct, 4..=512, "basecase", "Karatsuba on slices", Method::Slices, 2),
        karatsuba(SqrKaratsuba, Square),
        radix48(MulRadix48, Product),
        radix48(ThinRadix48, ThinProduct),
        radix48(SqrRadix48, Square),
        in_digits(MulDigitKaratsuba, Product),
        in_digits(SqrDigitKaratsuba, Square),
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
    ];
    let modular = modular::CONTESTS
        .map(|(key, work, lengths, without, with)| plain(key, Work::Modular(work), lengths, without, with));
    let operations = operations::CONTESTS
        .map(|(key, work, lengths, without, with)| plain(key, Work::Operation(work), lengths, without, with));
    let peers = [
        // Under three limbs the cost of the call decides, and that of rug or of the preload is not in this race.
        over_gmp(GmpMul, Call::Mul, 3..=2048),
        over_gmp(GmpMul, Call::ThinMul, 3..=1024),
        secret(Call::SecMul),
        secret(Call::SecSqr),
        over_gmp(GmpLowHalf, Call::MulloN, 4..=1024),
        // GMP seldom asks for shorter ones, where only its fixed costs would make it lose.
        over_gmp(GmpWraparound, Call::MulmodBnm1, 40..=4096),
        over_crate(NumBigintMul, Crate::NumBigint, 3..=32, "num-bigint"),
        over_crate(DashuMul, Crate::Dashu, 3..=32, "dashu"),
        over_crate(CryptoBigintMul, Crate::CryptoBigint, crates::WIDTHS, "crypto-bigint"),
    ];
    let integers = gmp::integers::CONTESTS
        .map(|(key, operation, lengths)| plain(key, Work::GmpInteger(operation), lengths, "GMP", "nikhilam"));
    products.into_iter().chain(operations).chain(modular).chain(peers).chain(integers).collect()
}

impl Contest {
    /// Why it cannot be held, if it cannot.
    pub fn obstacle(&self, multiplier: &Multiplier, threads: usize) -> Option<&'static str> {
        match self.work {
            Work::Modular(_) => return modular::obstacle(self.key, multiplier.backend().name()),
            Work::Gmp(_) | Work::GmpInteger(_) => return gmp::obstacle(),
            Work::Crate(_) => return crates::obstacle(multiplier.backend()),
            _ => {}
        }
        let (backend, limbs) = (multiplier.backend().name(), |key| multiplier.thresholds().get(key));
        const NO_DIGITS: &str = "this back end has no basecase in digits that pays";
        let has_digits = |radix52, radix48, radix28| match backend {
            "avx512" => limbs(radix52) != Thresholds::NEVER,
            "avx2" => limbs(radix48) != Thresholds::NEVER,
            "neon" | "simd128" => limbs(radix28) != Thresholds::NEVER,
            _ => false,
        };
        match self.key {
            Threshold::VectorAdd | Threshold::VectorShift if backend == "scalar" => {
                Some("this back end has no vectors")
            }
            Threshold::Parallel if threads < 2 => Some("there is only one thread"),
            Threshold::Parallel if !cores_are_free(threads) => Some("the other cores are busy"),
            Threshold::MulRadix52 | Threshold::ThinRadix52 | Threshold::LongRadix52 | Threshold::SqrRadix52
                if backend != "avx512" =>
            {
                Some("this back end has no IFMA")
            }
            Threshold::MulRadix48 | Threshold::ThinRadix48 | Threshold::SqrRadix48 if backend != "avx2" => {
                Some("this back end has no radix 48")
            }
            Threshold::MulRadix28 | Threshold::ThinRadix28 | Threshold::SqrRadix28
                if !matches!(backend, "neon" | "simd128") =>
            {
                Some("this back end has no radix 28")
            }
            Threshold::DivFourier | Threshold::ThinDivFourier if !backend.starts_with("avx") => {
                Some("this back end has no AVX2")
            }
            Threshold::MulDigitKaratsuba | Threshold::DigitWindow | Threshold::TransformWindow
                if !has_digits(Threshold::MulRadix52, Threshold::MulRadix48, Threshold::MulRadix28) =>
            {
                Some(NO_DIGITS)
            }
            Threshold::SqrDigitKaratsuba
                if !has_digits(Threshold::SqrRadix52, Threshold::SqrRadix48, Threshold::SqrRadix28) =>
            {
                Some(NO_DIGITS)
            }
            Threshold::LongRadix52 if limbs(Threshold::ThinRadix52) >= limbs(Threshold::MulRadix52) => {
                Some("this back end has no thin products that only their length sends to radix 52")
            }
            _ => None,
        }
    }

    /// The two sides at one length: the method is off, or takes the top level alone. The methods
    /// after it are off in both.
    pub fn sides(&self, multiplier: Multiplier, limbs: usize) -> [Side; 2] {
        // A thin shape's threshold lies between the two keys, so they move together.
        let partner = match self.key {
            Threshold::ThinRadix52 => Threshold::MulRadix52,
            Threshold::ThinRadix48 => Threshold::MulRadix48,
            Threshold::ThinRadix28 => Threshold::MulRadix28,
            Threshold::ThinFft => Threshold::MulFft,
            Threshold::ThinDivHalves => Threshold::DivHalves,
            Threshold::ThinDivFourier => Threshold::DivFourier,
            Threshold::ThinDivBlocks => Threshold::DivBlocks,
            key => key,
        };
        let later = all().into_iter().map(|contest| contest.key).skip_while(|&key| key != self.key);
        let base = later.fold(multiplier.thresholds(), |thresholds, key| thresholds.with(key, Thresholds::NEVER));
        let algorithm = if self.key == Threshold::Hybrid { Algorithm::Hybrid } else { Algorithm::Auto };
        let base = match (self.key, self.work) {
            // rug and the preload run on one thread.
            (_, Work::Gmp(_) | Work::GmpInteger(_)) => base.with(Threshold::Parallel, Thresholds::NEVER),
            // These are raced against the basecase in digits, which Karatsuba on limbs would displace in radix 52 or 28.
            (Threshold::MulDigitKaratsuba, _) => base.with(Threshold::MulKaratsuba, Thresholds::NEVER),
            (Threshold::SqrDigitKaratsuba, _) => base.with(Threshold::SqrKaratsuba, Thresholds::NEVER),
            _ => base,
        };
        [(false, Thresholds::NEVER), (true, limbs)].map(|(with, value)| {
            let thresholds = base.with(self.key, value).with(partner, value);
            Side { multiplier: multiplier.with_algorithm(algorithm).with_thresholds(thresholds), with }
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
    fn every_threshold_has_a_contest() {
        let mut keys: Vec<_> = all().iter().map(|contest| contest.key).collect();
        // A key's contests are next to one another.
        keys.dedup();
        keys.sort_by_key(|&key| key as usize);
        assert_eq!(keys, Threshold::ALL);
        assert!(all().iter().all(|contest| *contest.lengths.start() >= contest.key.minimum()));
    }
}
