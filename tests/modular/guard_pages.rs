//! No kernel touches memory beyond an operand or the output.

use crate::common::guarded::{Guarded, Place};
use crate::common::operands::Operands;
use crate::common::{backends, scaled};
use crate::shapes::odd;
use nikhilam::modular::{Batch, Montgomery, NearBase};

type Operation<'a> = &'a dyn Fn(&mut [u64], &[u64], &[u64]);

#[test]
fn operands_against_guard_pages() {
    let mut operands = Operands::new(12);
    let [mut outs, mut firsts, mut seconds] = [(); 3].map(|()| Guarded::new(40));
    for backend in backends() {
        for n in 1..=scaled(34, 13) {
            let context = Montgomery::for_backend(&odd(operands.random(n)), backend).unwrap();
            let batch = Batch::for_backend(&[odd(operands.random(n))], backend).unwrap();
            let near_base = NearBase::for_backend(&vec![u64::MAX; n], backend).unwrap();
            let [mut a, mut b, mut expected] = [(); 3].map(|()| vec![0; n]);
            context.to_montgomery(&mut a, &operands.random(n));
            context.to_montgomery(&mut b, &operands.random(n));
            let operations: [Operation; 7] = [
                &|out, a, b| batch.mul(&mut [out], &[a], &[b]).unwrap(),
                &|out, a, b| context.mul(out, a, b),
                &|out, a, _| context.sqr(out, a),
                &|out, a, _| context.to_montgomery(out, a),
                &|out, a, b| context.pow_vartime(out, a, &[b[0] % 8]).unwrap(),
                &|out, a, b| near_base.mul(out, a, b),
                &|out, a, _| near_base.reduce(out, a),
            ];
            for (operation, place) in operations.iter().flat_map(|op| [(op, Place::Front(0)), (op, Place::Back(0))]) {
                operation(&mut expected, &a, &b);
                let out = outs.put(&b, place);
                operation(out, firsts.put(&a, place), seconds.put(&b, place));
                assert_eq!(out, expected, "{n} limbs on {backend}");
                assert!(outs.is_intact(), "{n} limbs on {backend}");
            }
        }
    }
}
