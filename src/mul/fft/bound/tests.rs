use super::*;
use rug::{Integer, ops::Pow};

impl Precision {
    /// [`Precision::relative_error`] with `extra` roundings, as an exact fraction.
    pub(in crate::mul) fn exact_error(self, shape: Shape, extra: usize) -> (Integer, Integer) {
        let transform = [
            vec![1.0; shape.levels() as usize],
            [self.product_error(), ROOT_ERROR].repeat(self.layers(shape) as usize),
        ];
        let leaf = [vec![self.product_error(), ROOT_ERROR], vec![1.4143; 2 * shape.leaf()]];
        let errors = [transform.concat().repeat(3), leaf.concat(), vec![1.0; extra]].concat();
        let one = Integer::from(10_000) << 53u32;
        let grown: Integer = errors.iter().map(|error| Integer::from(&one + (error * 1e4).round() as u32)).product();
        let scale = one.pow(errors.len() as u32);
        (grown - &scale, scale)
    }

    /// Those of every back end, and their unfused twins.
    pub(in crate::mul) fn all() -> impl Iterator<Item = Self> {
        [1, 2, 4, 8].into_iter().flat_map(|lanes| [false, true].map(|fused| Self { lanes, fused }))
    }
}

fn shapes() -> impl Iterator<Item = Shape> {
    core::iter::successors(Some(Shape::SHORTEST), |shape| Some(shape.next()))
        .flat_map(|shape| [shape, shape.evened(1), shape.evened(2)])
        .take_while(|&shape| super::super::serves(shape))
}

/// In exact integers, at the greatest norms that pass.
#[test]
fn whatever_passes_has_an_error_under_one_half() {
    for (shape, precision) in shapes().flat_map(|shape| Precision::all().map(move |precision| (shape, precision))) {
        let (mut passes, mut fails) = (0, 1 << 60);
        while fails - passes > 1 {
            let middle = (passes + fails) / 2;
            *(if precision.is_exact(shape, [middle; 2]) { &mut passes } else { &mut fails }) = middle;
        }
        assert!(passes < 1 << 50, "{shape:?} overflows the rounding constant");
        let (error, scale) = precision.exact_error(shape, 0);
        let thousandths = error * passes * 1000u32 / scale;
        assert!((498..500).contains(&thousandths), "{shape:?} has an error of {thousandths} thousandths");
    }
}

/// Plans are made for the shapes as they are before that.
#[test]
fn an_evened_shape_has_no_greater_error() {
    for (shape, precision) in shapes().flat_map(|shape| Precision::all().map(move |precision| (shape, precision))) {
        assert!(
            precision.relative_error(shape.evened(precision.lanes)) <= precision.relative_error(shape),
            "{shape:?}"
        );
    }
}
