//! Every plan, worked out from the error bounds at compile time.

use super::plan::{Coefficients, Plan};
use crate::arch::{Backend, Lanes, with_lanes};
use crate::mul::fft::{Precision, TYPICAL_SQUARE};
use crate::mul::ntt;
use crate::mul::tree::Shape;
use core::marker::PhantomData;

/// Past this length the digits are too narrow, and the buffers too large, to beat the NTT.
const LONGEST_FFT: usize = 5 << 16;
/// Up to this length a plan is safe for all operands, as the scratch of its fallback would not fit on the stack.
const LONGEST_ON_STACK: usize = 512;
/// No length allows wider digits.
const WIDEST: u8 = 21;

/// The plans of the NTT, in order of reach, before [`Plan::for_factor`].
pub(in crate::mul) static NTT_PLANS: [Plan; 4 * (ntt::LONGEST.levels() - Shape::SHORTEST.levels()) as usize + 1] = {
    let (mut plans, mut i) = ([ntt_plan(Shape::SHORTEST); _], 1);
    while i < plans.len() {
        plans[i] = ntt_plan(plans[i - 1].shape.next());
        i += 1;
    }
    plans
};

const fn ntt_plan(shape: Shape) -> Plan {
    let (plan, limbs) = (Plan::new(shape, Coefficients::Ntt { primes: 3 }, usize::MAX), ntt::two_prime_limbs(shape));
    if plan.reach() <= limbs { Plan::new(shape, Coefficients::Ntt { primes: 2 }, limbs) } else { plan }
}

/// The plans of the FFT on `backend`, in order of reach.
#[inline]
pub(in crate::mul) fn fft_plans(backend: Backend) -> &'static [Plan] {
    with_lanes!(backend, |l| fft_plans_on(l))
}

#[inline(always)]
pub(super) fn fft_plans_on<L: Lanes>(_: L) -> &'static [Plan] {
    struct On<L>(PhantomData<L>);
    impl<L: Lanes> On<L> {
        const PADDED: &'static ([Plan; 96], usize) = &list_fft_plans(Precision::of::<L>());
    }
    const { On::<L>::PADDED.0.split_at(On::<L>::PADDED.1).0 }
}

/// For each length, from the widest digits down, every width that reaches further than the last.
const fn list_fft_plans(precision: Precision) -> ([Plan; 96], usize) {
    let (mut shape, mut widest) = (Shape::SHORTEST, WIDEST);
    let (mut plans, mut count, mut reach) = ([ntt_plan(shape); 96], 0, 0);
    while shape.len() <= LONGEST_FFT {
        let share = if shape.len() <= LONGEST_ON_STACK { 1.0 } else { TYPICAL_SQUARE };
        let mut width = widest;
        loop {
            let exact_limbs = precision.exact_limbs(shape, width as u32, share);
            let mut plan = Plan::new(shape, Coefficients::Fft { width, may_refuse: false }, exact_limbs);
            // Half-empty buffers of wide digits would do no better than the next width.
            if plan.reach() > reach && 8 * plan.reach() > 7 * plan.period() {
                let may_refuse = precision.exact_limbs(shape, width as u32, 1.0) < plan.reach();
                plan.coefficients = Coefficients::Fft { width, may_refuse };
                (plans[count], reach) = (plan, plan.reach());
                count += 1;
            }
            if plan.reach() < exact_limbs {
                break;
            }
            width -= 1;
        }
        // This width had room to spare, so the next length may take two bits more at most.
        (shape, widest) = (shape.next(), if width + 2 < WIDEST { width + 2 } else { WIDEST });
    }
    (plans, count)
}
