//! Looks up a secret index by reading the whole table.

use super::secret::Secret;
use crate::arch::portable::Scalar;
use crate::arch::{Backend, Lanes, unroll, with_lanes};

/// A table whose entries start `stride` limbs apart, and the one wanted.
#[derive(Clone, Copy)]
struct Scan<'a> {
    table: &'a [Secret],
    stride: usize,
    entries: usize,
    index: Secret,
}

impl Scan<'_> {
    /// Fills `out` from limb `done`, `V` vectors at a time. Returns how far it got.
    #[inline(always)]
    fn blocks<L: Lanes, const V: usize>(self, l: L, out: &mut [Secret], mut done: usize) -> usize {
        while out.len() - done >= V * L::N {
            let mut chosen = [l.splat(0); V];
            for entry in 0..self.entries {
                let mask = self.index.equals(entry as u64).splat(l);
                unroll!(v in V => {
                    // SAFETY: `lookup` checked that the last entry has `out.len()` limbs.
                    let limbs = unsafe { l.load(self.table.as_ptr().add(entry * self.stride + done + v * L::N).cast()) };
                    chosen[v] = l.or(chosen[v], l.and(limbs, mask));
                });
            }
            // SAFETY: the loop's condition.
            unroll!(v in V => { unsafe { l.store(out.as_mut_ptr().add(done + v * L::N).cast(), chosen[v]) } });
            done += V * L::N;
        }
        done
    }
}

/// `out = table[index·stride..][..out.len()]`, where `index < entries`.
///
/// The masks are opaque words, not mask registers: a masked load might skip its cache line.
#[inline]
pub(crate) fn lookup(
    backend: Backend,
    out: &mut [Secret],
    table: &[Secret],
    stride: usize,
    entries: usize,
    index: Secret,
) {
    assert!(entries >= 1 && table.len() >= (entries - 1).saturating_mul(stride).saturating_add(out.len()));
    let scan = Scan { table, stride, entries, index };
    with_lanes!(backend, |l| l.vectorize(
        #[inline(always)]
        || {
            let mut done = scan.blocks::<_, 4>(l, out, 0);
            done = scan.blocks::<_, 3>(l, out, done);
            done = scan.blocks::<_, 2>(l, out, done);
            done = scan.blocks::<_, 1>(l, out, done);
            done = scan.blocks::<_, 4>(Scalar::default(), out, done);
            scan.blocks::<_, 1>(Scalar::default(), out, done);
        }
    ));
}
