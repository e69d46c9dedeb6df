//! Every operation on every back end of the target, against num-bigint. It needs no C compiler, files or threads.

mod heap;
mod host;
mod modular;
#[path = "../../../tests/common/operands.rs"]
mod operands;
mod operations;
mod products;
#[cfg(all(target_arch = "x86_64", any(target_os = "linux", windows)))]
mod unwinding;

use nikhilam::{Backend, Multiplier, Threshold, Thresholds};
use num_bigint::BigUint;
use operands::Operands;

/// Fills an output beforehand, so that a limb left unwritten shows.
const POISON: u64 = 0xdead_beef_0bad_f00d;

type Check = fn(Backend, &mut Operands);

const CHECKS: [(&str, Check); 10] = [
    ("no allocation up to 128 limbs", heap::unused_by_short_products),
    ("short products", products::short),
    ("long products", products::long),
    ("products past the FFT's end", products::past_the_fft),
    ("products on any thresholds", products::on_any_thresholds),
    ("partial products and passes", operations::parts),
    ("division, roots and the gcd", operations::division),
    ("text", operations::text),
    ("secret powers", modular::secret),
    ("public powers", modular::public),
];

fn main() {
    host::report_panics();
    let backends: Vec<_> = Backend::available().collect();
    for (seed, (name, check)) in (0..).zip(CHECKS) {
        for &backend in &backends {
            check(backend, &mut Operands::new(seed));
            host::print(&format!("{name} on {backend}{}: ok", if backend.uses_adx() { "+adx" } else { "" }));
        }
    }
    let passed = backends.len() * CHECKS.len();
    #[cfg(all(target_arch = "x86_64", any(target_os = "linux", windows)))]
    let passed = passed + usize::from(unwinding::check());
    host::print(&format!("{passed} passed, 0 failed"));
}

fn big(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

fn base(limbs: usize) -> BigUint {
    BigUint::from(1u8) << (64 * limbs)
}

/// Thresholds that are each off, or small enough for short operands to reach.
fn any_settings(backend: Backend, operands: &mut Operands) -> Multiplier {
    let thresholds = Threshold::ALL.iter().fold(Thresholds::baked(backend), |thresholds, &key| {
        let limbs = operands.up_to(60);
        thresholds.with(key, operands.pick(&[0, limbs, Thresholds::NEVER, Thresholds::NEVER]))
    });
    Multiplier::for_backend(backend).with_thresholds(thresholds)
}
