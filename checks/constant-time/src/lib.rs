//! The operations that must be constant-time, and the controls that must be seen not to be.

use nikhilam::modular::{Batch, FixedBase, Montgomery, NearBase, Residue};
use nikhilam::{Algorithm, Backend, Multiplier, Threshold, Thresholds, ct};
use std::hint::black_box;

/// Five secret numbers of the same length, in one block.
pub struct Secrets(pub Vec<u64>);

impl Secrets {
    const COUNT: usize = 5;

    pub fn zeros(limbs: usize) -> Self {
        Self(vec![0; Self::COUNT * limbs])
    }

    pub fn randomize(&mut self) {
        self.0.fill_with(|| fastrand::u64(..));
    }

    /// Sets the one bit of each modulus that is public.
    pub fn make_moduli_odd(&mut self) {
        let limbs = self.0.len() / Self::COUNT;
        self.0[0] |= 1;
        self.0[limbs] |= 1;
    }

    /// Two moduli, two operands, and an exponent of at most `exponent_limbs`.
    pub fn numbers(&self, exponent_limbs: usize) -> [&[u64]; Self::COUNT] {
        let limbs = self.0.len() / Self::COUNT;
        std::array::from_fn(|i| &self.0[i * limbs..][..if i == 4 { exponent_limbs.min(limbs) } else { limbs }])
    }
}

/// An operation with its set-up done. It writes to the start of `2n` limbs.
pub type Operation<'a> = Box<dyn FnMut(&mut [u64]) + 'a>;

pub struct Case {
    pub name: &'static str,
    /// Whether it is a control, which a check must flag.
    pub leaks: bool,
    set_up: for<'a> fn(Backend, [&'a [u64]; Secrets::COUNT]) -> Operation<'a>,
}

impl Case {
    pub fn set_up<'a>(&self, backend: Backend, secrets: &'a Secrets, exponent_limbs: usize) -> Operation<'a> {
        (self.set_up)(backend, secrets.numbers(exponent_limbs))
    }
}

fn montgomery(backend: Backend, m: &[u64]) -> Montgomery {
    Montgomery::for_backend(m, backend).unwrap()
}

/// Moduli below and above a base, with a one-limb and a long `c`.
fn near_bases(backend: Backend, limbs: usize) -> [NearBase; 3] {
    let (mut below, mut above, mut far) = (vec![u64::MAX; limbs], vec![0; limbs], vec![u64::MAX; limbs]);
    below[0] -= 18;
    below[limbs - 1] >>= 1;
    above[limbs - 1] = 1 << 40;
    above[0] |= 3;
    far[..limbs / 2].fill(0x1234_5678);
    [below, above, far].map(|m| NearBase::for_backend(&m, backend).unwrap())
}

/// Multiplies the secrets in a loop of the test's own, with no branch or address to depend on them.
/// Whatever a timing test sees here is the hardware's doing.
#[cfg(target_arch = "x86_64")]
pub const BARE_IFMA: Case = Case {
    name: "hardware: bare `vpmadd52luq` loop",
    leaks: false,
    set_up: |backend, [_, _, a, b, _]| {
        use std::arch::x86_64::*;
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn multiply(a: &[u64], b: &[u64]) {
            let factors: [_; 12] = std::array::from_fn(|i| _mm512_set1_epi64(a[i % a.len()] as i64));
            let mut sums = factors;
            for &limb in b.iter().flat_map(|_| b) {
                for (sum, factor) in sums.iter_mut().zip(factors) {
                    *sum = _mm512_madd52lo_epu64(*sum, factor, _mm512_set1_epi64(limb as i64));
                }
            }
            black_box(sums);
        }
        assert_eq!(backend.name(), "avx512");
        // SAFETY: that back end exists only where the CPU has these instructions.
        Box::new(move |_| unsafe { multiply(a, b) })
    },
};

pub const CASES: &[Case] = &[
    Case {
        name: "`ct::mul`",
        leaks: false,
        set_up: |backend, [_, _, a, b, _]| {
            Box::new(move |out| {
                ct::mul_on(backend, &mut out[..a.len() + b.len() / 3], a, &b[..b.len() / 3]);
                ct::mul_on(backend, out, a, b);
                ct::mul(black_box(out), a, b);
            })
        },
    },
    Case {
        name: "`ct::sqr`",
        leaks: false,
        set_up: |backend, [_, _, a, ..]| {
            Box::new(move |out| {
                ct::sqr_on(backend, out, a);
                ct::sqr(black_box(out), a);
            })
        },
    },
    Case {
        name: "`Montgomery::new`, `to_montgomery`",
        leaks: false,
        set_up: |backend, [m, _, a, ..]| {
            Box::new(move |out| montgomery(backend, m).to_montgomery(&mut out[..m.len()], a))
        },
    },
    Case {
        name: "`Montgomery::mul`, `sqr`, `add`, `sub`, `from_montgomery`",
        leaks: false,
        set_up: |backend, [m, _, a, b, _]| {
            let (context, mut x, mut y) = (montgomery(backend, m), a.to_vec(), b.to_vec());
            context.to_montgomery(&mut x, &[a, b].concat());
            context.to_montgomery(&mut y, b);
            Box::new(move |out| {
                let (first, second) = out.split_at_mut(m.len());
                context.mul(first, &x, &y);
                context.sqr(second, first);
                context.add(first, second, &x);
                context.sub(second, first, &y);
                context.from_montgomery(first, second);
            })
        },
    },
    Case {
        name: "`Montgomery::pow`",
        leaks: false,
        set_up: |backend, [m, _, a, _, exponent]| {
            let context = montgomery(backend, m);
            Box::new(move |out| context.pow(&mut out[..m.len()], a, exponent).unwrap())
        },
    },
    Case {
        name: "`Montgomery::pow_pair`",
        leaks: false,
        set_up: |backend, [p, q, a, b, exponent]| {
            let contexts = [p, q].map(|m| montgomery(backend, m));
            Box::new(move |out| {
                let outs = out.split_at_mut(p.len()).into();
                Montgomery::pow_pair(contexts.each_ref(), outs, [a, b], [exponent; 2]).unwrap()
            })
        },
    },
    Case {
        name: "every kernel on digits, forced on",
        leaks: false,
        set_up: |backend, [p, q, a, b, exponent]| {
            let keys = [Threshold::PowDigits, Threshold::PowTabled, Threshold::PairTabled];
            let thresholds = keys.into_iter().fold(Thresholds::baked(backend), |all, key| all.with(key, 0));
            let multiplier = Multiplier::for_backend(backend).with_thresholds(thresholds);
            let contexts = [p, q].map(|m| Montgomery::__for_multiplier(m, &multiplier).unwrap());
            Box::new(move |out| {
                contexts[0].pow(&mut out[..p.len()], a, exponent).unwrap();
                let outs = black_box(out).split_at_mut(p.len()).into();
                Montgomery::pow_pair(contexts.each_ref(), outs, [a, b], [exponent; 2]).unwrap()
            })
        },
    },
    Case {
        name: "`Montgomery::pow_vartime`, public exponent",
        leaks: false,
        set_up: |backend, [m, _, a, ..]| {
            let context = montgomery(backend, m);
            Box::new(move |out| context.pow_vartime(&mut out[..m.len()], a, &[65537]).unwrap())
        },
    },
    Case {
        name: "`Residue`",
        leaks: false,
        set_up: |backend, [m, _, a, b, exponent]| {
            let context = montgomery(backend, m);
            Box::new(move |out| {
                let [x, y] = &[a, b].map(|number| Residue::new(&context, number).unwrap());
                let mut z = x * y + x - y;
                z.square();
                z.pow(exponent).unwrap().retrieve(&mut out[..m.len()]);
            })
        },
    },
    Case {
        name: "`Batch::new`, `mul`",
        leaks: false,
        set_up: |backend, [p, q, a, b, _]| {
            Box::new(move |out| {
                let outs: &mut [_; 2] = &mut out.split_at_mut(p.len()).into();
                Batch::for_backend(&[p, q], backend).unwrap().mul(outs, &[a, b], &[b, b]).unwrap()
            })
        },
    },
    Case {
        name: "`Batch::pow`",
        leaks: false,
        set_up: |backend, [p, q, a, b, exponent]| {
            let batch = Batch::for_backend(&[p, q], backend).unwrap();
            Box::new(move |out| {
                let outs: &mut [_; 2] = &mut out.split_at_mut(p.len()).into();
                batch.pow(outs, &[a, b], &[exponent, &a[..exponent.len()]]).unwrap()
            })
        },
    },
    Case {
        name: "`FixedBase::pow`",
        leaks: false,
        set_up: |backend, [m, _, a, _, exponent]| {
            let fixed = FixedBase::new(&montgomery(backend, m), a, exponent.len()).unwrap();
            Box::new(move |out| fixed.pow(&mut out[..m.len()], exponent).unwrap())
        },
    },
    Case {
        name: "`NearBase::mul`, `sqr`, `reduce`, `pow`",
        leaks: false,
        set_up: |backend, [_, _, a, b, exponent]| {
            let (contexts, long) = (near_bases(backend, a.len()), [a, b, a].concat());
            Box::new(move |out| {
                let (first, second) = out.split_at_mut(a.len());
                for context in &contexts {
                    context.reduce(first, &long);
                    context.mul(second, first, b);
                    context.sqr(first, second);
                }
                contexts[0].pow(second, first, exponent).unwrap();
            })
        },
    },
    Case {
        name: "control: `pow_vartime`, secret exponent",
        leaks: true,
        set_up: |backend, [m, _, a, _, exponent]| {
            let context = montgomery(backend, m);
            Box::new(move |out| context.pow_vartime(&mut out[..m.len()], a, exponent).unwrap())
        },
    },
    Case {
        name: "control: variable-time Karatsuba",
        leaks: true,
        set_up: |backend, [_, _, a, b, _]| {
            let multiplier = Multiplier::for_backend(backend).with_algorithm(Algorithm::Karatsuba);
            Box::new(move |out| multiplier.mul(out, a, b))
        },
    },
];
