//! Montgomery forms with a type of their own.

use super::arithmetic::Arithmetic;
use super::error::{Error, assert_lengths, or_panic};
use super::montgomery::Montgomery;
use super::montgomery::power::{self, Exponent};
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use core::fmt;
use core::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

/// A number modulo that of a [`Montgomery`] context. It is constant-time as the context is, and wiped when dropped.
///
/// It holds the Montgomery form, which only [`Residue::new`] can make and only [`Residue::retrieve`] can undo.
///
/// ```
/// use nikhilam::modular::{Montgomery, Residue};
///
/// let context = Montgomery::new(&[1009])?;
/// let (a, b) = (Residue::new(&context, &[95])?, Residue::new(&context, &[96])?);
/// let mut out = [0];
/// (&a * &b + &a).retrieve(&mut out);
/// assert_eq!(out, [(95 * 96 + 95) % 1009]);
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
///
/// A plain number cannot take the place of one:
///
/// ```compile_fail,E0308
/// use nikhilam::modular::{Montgomery, Residue};
///
/// let context = Montgomery::new(&[1009])?;
/// let product = Residue::new(&context, &[95])? * &[96];
/// # Ok::<(), nikhilam::modular::Error>(())
/// ```
///
/// The operators `+`, `−` and `*` take a residue or a reference on the left, and a reference on the right. Only a
/// reference on the left allocates. They panic unless both sides borrow the very same context, or if memory runs out.
#[derive(Clone)]
pub struct Residue<'a> {
    context: &'a Montgomery,
    form: Wiped,
}

impl<'a> Residue<'a> {
    /// The residue of `number`, which may have any length and value.
    ///
    /// # Errors
    /// If memory runs out.
    #[inline]
    pub fn new(context: &'a Montgomery, number: &[u64]) -> Result<Self, Error> {
        Self::of_secret(context, Secret::slice(number))
    }

    #[inline]
    fn of_secret(context: &'a Montgomery, number: &[Secret]) -> Result<Self, Error> {
        let (modulus, mut form) = (&context.modulus, Wiped::zeroed(context.limbs())?);
        modulus
            .with_arithmetic(modulus.len, |arithmetic, spare| modulus.enter(arithmetic, &mut form, number, spare))?;
        Ok(Self { context, form })
    }

    /// Writes the plain number, which is under the modulus, to `out`.
    ///
    /// # Panics
    /// Unless `out` is as long as the modulus, or if memory runs out.
    #[inline]
    #[track_caller]
    pub fn retrieve(&self, out: &mut [u64]) {
        assert_lengths([out.len()], self.form.len());
        or_panic(self.context.modulus.leave(Secret::slice_mut(out), &self.form));
    }

    /// Squares it in place, which is faster than a product.
    #[inline]
    #[track_caller]
    pub fn square(&mut self) {
        or_panic(self.context.modulus.with_arithmetic(0, |arithmetic, _| arithmetic.sqr(&mut self.form, 1)));
    }

    /// Its power by a secret exponent, as [`Montgomery::pow`].
    ///
    /// # Errors
    /// If memory runs out.
    #[inline]
    pub fn pow(&self, exponent: &[u64]) -> Result<Self, Error> {
        let (modulus, mut memory) = (&self.context.modulus, Wiped::zeroed(2 * self.form.len())?);
        let (base, power) = memory.split_at_mut(modulus.len);
        modulus.leave(base, &self.form)?;
        power::single(modulus, power, base, Exponent::Secret(Secret::slice(exponent)))?;
        Self::of_secret(self.context, power)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident, $assign_trait:ident $assign:ident, |$modulus:ident, $x:ident, $y:ident| $body:expr;)*) => {$(
        impl $assign_trait<&Residue<'_>> for Residue<'_> {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: &Residue<'_>) {
                // Comparing the moduli themselves would branch on secrets.
                assert!(core::ptr::eq(self.context, other.context), "the residues belong to different contexts");
                let ($modulus, $x, $y) = (&self.context.modulus, &mut *self.form, &*other.form);
                $body
            }
        }

        impl<'a> $trait<&Residue<'_>> for Residue<'a> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(mut self, other: &Residue<'_>) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<'a> $trait<&Residue<'_>> for &Residue<'a> {
            type Output = Residue<'a>;

            #[inline]
            #[track_caller]
            fn $method(self, other: &Residue<'_>) -> Residue<'a> {
                self.clone().$method(other)
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign, |modulus, x, y| modulus.add_assign(x, y);
    Sub sub, SubAssign sub_assign, |modulus, x, y| modulus.sub_assign(x, y);
    Mul mul, MulAssign mul_assign, |modulus, x, y| or_panic(modulus.with_arithmetic(0, |arithmetic, _| arithmetic.mul(x, y)));
}

/// Shows the length alone, since the number may be secret.
impl fmt::Debug for Residue<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Residue").field("limbs", &self.form.len()).finish_non_exhaustive()
    }
}
