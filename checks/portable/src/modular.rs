use crate::operands::{Operands, Pattern};
use crate::{POISON, any_settings, big};
use nikhilam::modular::{Batch, FixedBase, Montgomery};
use nikhilam::{Backend, Multiplier};

/// Every length at which the kernels differ, and some past them.
fn lengths() -> impl Iterator<Item = usize> {
    (1..=36).chain([48, 64, 65, 100, 128])
}

pub fn secret(backend: Backend, operands: &mut Operands) {
    for (n, pattern) in lengths().flat_map(|n| [Pattern::Random, Pattern::Ones, Pattern::EdgeLimbs].map(|of| (n, of))) {
        let (mut m, bases, exponent) = (operands.of(pattern, n), [(); 3].map(|()| operands.any(n)), operands.random(3));
        m[0] |= 1;
        let expected = bases.each_ref().map(|base| big(base).modpow(&big(&exponent), &big(&m)));
        let (context, mut outs) = (Montgomery::for_backend(&m, backend).unwrap(), [(); 3].map(|()| vec![POISON; n]));
        context.pow(&mut outs[0], &bases[0], &exponent).unwrap();
        context.pow_vartime(&mut outs[1], &bases[1], &exponent).unwrap();
        FixedBase::new(&context, &bases[2], 3).unwrap().pow(&mut outs[2], &exponent).unwrap();
        assert!(outs.each_ref().map(|out| big(out)) == expected, "powers modulo {m:x?}");
        outs.iter_mut().for_each(|out| out.fill(POISON));
        Batch::for_backend(&[&m], backend).unwrap().pow(&mut outs, &bases, &[&exponent; 3]).unwrap();
        assert!(outs.each_ref().map(|out| big(out)) == expected, "a batch modulo {m:x?}");
    }
}

pub fn public(backend: Backend, operands: &mut Operands) {
    for n in lengths() {
        for settings in [Multiplier::for_backend(backend), any_settings(backend, operands)] {
            for mut m in [operands.random(n), operands.any(n)] {
                m[n - 1] = m[n - 1].max(1);
                let (base, exponent, mut out) = (operands.any(n + 1), operands.random(3), vec![POISON; n]);
                settings.pow_vartime(&mut out, &base, &exponent, &m).unwrap();
                assert!(big(&out) == big(&base).modpow(&big(&exponent), &big(&m)), "modulo {m:x?} with {settings:?}");
            }
        }
    }
}
