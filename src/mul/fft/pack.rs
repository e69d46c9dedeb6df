//! From the coefficients of a product to its limbs.
//!
//! Carrying is serial along a stream, so each lane takes a stream: it rounds a coefficient, adds its
//! carry, and appends `width` bits to a word. The words are then transposed into place, and the
//! carry out of each stream is added where the next begins.

use super::ring::Complexes;
use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::limbs::add_signed;
use crate::mul::tree::{Ring, Tree};

/// The limbs of scratch for a product of `period` limbs: the words, then the limbs in order.
pub(super) const fn scratch(period: usize) -> usize {
    words(period) + period + 2 * MAX_LANES
}

/// Each of up to 16 streams has a partial word, and is padded to whole tiles.
const fn words(period: usize) -> usize {
    period.next_multiple_of(MAX_LANES) + 2 * MAX_LANES * MAX_LANES
}

/// Returns the low `period` limbs of `Σ coefficient[i]·2^(i·width)`, and the signed carry above them.
#[inline(always)]
pub(super) fn pack<'a, L: Lanes>(
    tree: &Tree<Complexes<L>>,
    buffer: &[u64],
    width: u32,
    scratch: &'a mut [u64],
) -> (&'a [u64], i128) {
    let (l, stream_bits) = (tree.ring.0, tree.vectors() * width as usize);
    let period = 2 * L::N * stream_bits / 64;
    let (words, limbs) = scratch[..self::scratch(period)].split_at_mut(self::words(period));
    let mut carries = [0; 2 * MAX_LANES];

    // Adding about 1.5·2^52 rounds to an integer and leaves it in the low bits, on top of the
    // constant's own. With a constant of bias·(2^width − 1), a carry stays biased and positive.
    let mask = (1 << width) - 1;
    let bias = const { (1.5 * (1u64 << 52) as f64).to_bits() } / mask;
    l.vectorize(
        #[inline(always)]
        || {
            let (scale, rounder) =
                (l.fsplat(1.0 / (1u64 << tree.shape.levels()) as f64), l.with_bits(l.splat(bias * mask)));
            let (mut carry, mut word) = ([l.splat(bias); 2], [l.splat(0); 2]);
            let (mut filled, mut next) = (0, words.as_mut_ptr());
            let (width, shift, mask) = (u64::from(width), l.splat(width.into()), l.splat(mask));
            tree.gather(
                buffer,
                0..tree.tiles(),
                #[inline(always)]
                |_, mut tile| {
                    tree.ring.transpose(&mut tile);
                    unroll!(i in L::N => {
                        let (mut digit, parts) = (word, [tile[i].re, tile[i].im]);
                        unroll!(part in 2 => {
                            let sum = l.add(carry[part], l.to_bits(l.fmul_add(parts[part], scale, rounder)));
                            (digit[part], carry[part]) = (l.and(sum, mask), l.shr(sum, shift));
                            word[part] = l.or(word[part], l.shl(digit[part], l.splat(filled)));
                        });
                        filled += width;
                        if filled >= 64 {
                            filled -= 64;
                            // SAFETY: a stream fills `stream_bits / 64` words, and `words` has room for more.
                            unsafe {
                                unroll!(part in 2 => {
                                    l.store(next, word[part]);
                                    (next, word[part]) = (next.add(L::N), l.shr(digit[part], l.splat(width - filled)));
                                });
                            }
                        }
                    });
                },
            );
            // SAFETY: `words` has room for the partial word, and `carries` for two vectors.
            unsafe {
                unroll!(part in 2 => {
                    l.store(next.add(part * L::N), word[part]);
                    l.store(carries.as_mut_ptr().add(part * L::N), l.sub(carry[part], l.splat(bias)));
                });
            }
            put_in_order(l, limbs, words, stream_bits);
        },
    );

    let limbs = &mut limbs[..period];
    let mut above = 0;
    for (stream, &carry) in carries[..2 * L::N].iter().enumerate() {
        let bit = (stream + 1) * stream_bits;
        above += add_signed(&mut limbs[bit / 64..], i128::from(carry as i64) << (bit % 64));
    }
    (limbs, above)
}

/// Streams start on whole bytes. The last tile of each runs over into the next stream, so it is
/// stored first.
#[inline(always)]
fn put_in_order<L: Lanes>(l: L, limbs: &mut [u64], words: &[u64], stream_bits: usize) {
    let tiles = stream_bits.div_ceil(64 * L::N);
    assert!(2 * tiles * L::N * L::N <= words.len() && 2 * L::N * stream_bits / 64 + L::N <= limbs.len());
    for tile in (0..tiles).rev() {
        for part in 0..2 {
            let mut rows = [l.fsplat(0.0); MAX_LANES];
            // SAFETY: asserted above; stores need no alignment.
            unsafe {
                unroll!(i in L::N => { rows[i] = l.fload(words.as_ptr().add((2 * (tile * L::N + i) + part) * L::N)) });
                l.transpose(&mut rows);
                let first = limbs.as_mut_ptr().add(tile * L::N).byte_add(part * L::N * (stream_bits / 8));
                unroll!(stream in L::N => { l.fstore(first.byte_add(stream * (stream_bits / 8)), rows[stream]) });
            }
        }
    }
}
