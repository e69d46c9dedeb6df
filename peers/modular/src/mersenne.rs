//! The Lucas–Lehmer test, against a GMP loop that also folds.

use crate::gmp::Gmp;
use crate::race::{Work, head, race, row};
use nikhilam::Backend;
use nikhilam::modular::NearBase;

/// Steps in one turn, so that the contenders interleave finely.
const TURN: usize = 20;

/// `s −= 2`, modulo `2^p − 1`.
fn subtract_two(s: &mut [u64], modulus: &[u64]) {
    if s[0] < 2 && s[1..].iter().all(|&limb| limb == 0) {
        let low = s[0];
        s.copy_from_slice(modulus);
        s[0] -= 2 - low;
        return;
    }
    let mut borrow = 2;
    for limb in s {
        let under;
        (*limb, under) = limb.overflowing_sub(borrow);
        if !under {
            break;
        }
        borrow = 1;
    }
}

fn steps(s: &mut Vec<u64>, count: usize, modulus: &[u64], square: &mut dyn FnMut(&mut [u64], &[u64])) {
    let mut next = vec![0; s.len()];
    for _ in 0..count {
        square(&mut next, s);
        subtract_two(&mut next, modulus);
        std::mem::swap(s, &mut next);
    }
}

/// Runs each whole test once and compares the residues. Then it times turns from the dense middle
/// of the sequence, and scales them to the test's `p − 2` steps.
pub fn table(gmp: &Gmp, backends: &[Backend], exponents: &[usize]) {
    type Square<'a> = Box<dyn FnMut(&mut [u64], &[u64]) + 'a>;
    head(&["Number", "Back end", "Time", "× GMP"]);
    for &p in exponents {
        let modulus = &[vec![u64::MAX; p / 64], vec![(1 << (p % 64)) - 1]].concat();
        let mut product = vec![0; 2 * modulus.len()];
        let mut squares: Vec<Square> = vec![Box::new(|out, s| gmp.mersenne_square(out, s, p, &mut product))];
        for &backend in backends {
            let context = NearBase::for_backend(modulus, backend).unwrap();
            squares.push(Box::new(move |out, s| context.sqr_vartime(out, s)));
        }
        let (mut residues, mut contenders) = (vec![], Vec::<Work>::new());
        for mut square in squares {
            let mut s = vec![0; modulus.len()];
            s[0] = 4;
            steps(&mut s, p / 2, modulus, &mut square);
            let middle = s.clone();
            steps(&mut s, p - 2 - p / 2, modulus, &mut square);
            residues.push(s);
            contenders.push(Box::new(move || steps(&mut middle.clone(), TURN, modulus, &mut square)));
        }
        assert!(residues.iter().all(|residue| *residue == residues[0]), "the residues differ");
        let times: Vec<_> = race(&mut contenders).iter().map(|time| time * (p - 2) as f64 / TURN as f64).collect();
        for (backend, &ours) in backends.iter().zip(&times[1..]) {
            row(&format!("2^{p} − 1 | {backend}"), ours, &times[..1]);
        }
    }
}
