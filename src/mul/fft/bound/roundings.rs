//! That the real butterflies, leaves and tree round no more than the bound counts.
//!
//! A pass is linear in its inputs `x`. To first order, a rounding of the value `v·x` adds at most `u·|v·x|`
//! times some fixed vector `g` to the outputs. Take the roundings that are equally far from the outputs
//! together, with their `v` as the rows of `V` and their `g` as the rows of `G`. They add at most
//! `u·‖G‖·‖V‖·‖x‖`, where the norm of a matrix is the most by which it stretches a vector. Summing that over
//! the distances bounds the error for all inputs at once.

use super::Precision;
use crate::mul::fft::circle::{TURN_BITS, root};
use crate::mul::fft::ring::{Complex, Complexes};
use crate::mul::threads::Threads;
use crate::mul::tree::traced::{self, Origin, Traced, place};
use crate::mul::tree::{self, By, Padded, Ring, Shape, Tree};
use std::sync::Mutex;

/// An upper bound on the norm of a matrix, by Gershgorin's theorem on either of its Gram matrices.
fn norm(rows: &[Vec<f64>]) -> f64 {
    let columns: Vec<Vec<f64>> = (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j]).collect()).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().abs();
    let bound = |all: &[Vec<f64>]| all.iter().map(|a| all.iter().map(|b| dot(a, b)).sum()).fold(0.0, f64::max);
    bound(rows).min(bound(&columns)).sqrt()
}

/// The error of `outputs` when only `inputs` are not zero, in units of `u` times the norm of the true map.
fn relative_error(tape: &[Origin], inputs: &[f64], outputs: &[f64]) -> f64 {
    // Each operation is a weighted sum of earlier unknowns.
    let uses = |origin: Origin| match origin {
        Origin::Input => Vec::new(),
        Origin::Operation { sign, factors: [a, b], addend, .. } => {
            let (weight, factor) = if a.is_nan() { (b, a) } else { (a, b) };
            assert!(!weight.is_nan() && (addend.is_nan() || addend == 0.0), "the pass is not linear");
            [(factor, sign * weight), (addend, 1.0)]
                .iter()
                .filter_map(|&(x, weight)| Some((place(x)?, weight)))
                .collect()
        }
    };
    let units = |values: &[f64]| -> Vec<Vec<f64>> {
        (0..tape.len()).map(|at| values.iter().map(|&x| f64::from(place(x) == Some(at))).collect()).collect()
    };
    let (mut v, mut g, mut distances) = (units(inputs), units(outputs), vec![0; tape.len()]);
    for (at, &origin) in tape.iter().enumerate() {
        for (used, weight) in uses(origin) {
            v[at] = v[at].iter().zip(&v[used]).map(|(sum, term)| sum + weight * term).collect();
        }
    }
    let is_zero = |row: &[f64]| row.iter().all(|&x| x == 0.0);
    for (at, &origin) in tape.iter().enumerate().rev() {
        for (used, weight) in uses(origin) {
            g[used] = g[used].iter().zip(&g[at]).map(|(sum, term)| sum + weight * term).collect();
            distances[used] = distances[used].max(distances[at] + 1);
        }
    }
    let rounds = |at: usize| matches!(tape[at], Origin::Operation { .. }) && !is_zero(&v[at]) && !is_zero(&g[at]);
    let error = (0..tape.len()).map(|distance| {
        let group = (0..tape.len()).filter(|&at| rounds(at) && distances[at] == distance);
        let (v, g): (Vec<_>, Vec<_>) = group.map(|at| (v[at].clone(), g[at].clone())).unzip();
        if v.is_empty() { 0.0 } else { norm(&v) * norm(&g) }
    });
    error.sum::<f64>() / norm(&outputs.iter().map(|&x| v[place(x).unwrap()].clone()).collect::<Vec<_>>())
}

/// Steps 1, 2 and 4 of the argument, at angles all round the circle.
fn check_butterflies<const FUSED: bool>() {
    let (ring, product) = (Complexes(Traced::<1, FUSED>), Precision { lanes: 1, fused: FUSED }.product_error());
    let parts =
        |values: &[Complex<Traced<1, FUSED>>]| values.iter().flat_map(|z| [z.re[0], z.im[0]]).collect::<Vec<_>>();
    let mut closest = f64::MAX;
    for steps in (1..1 << TURN_BITS).step_by(12_345) {
        let roots = &[1, 2, 3].map(|power| root(power * steps)).map(|(re, im)| Complex { re: [re], im: [im] });
        let x: [Complex<Traced<1, FUSED>>; 4] =
            [(); 4].map(|()| Complex { re: [traced::input()], im: [traced::input()] });
        let (pair, real) = ([x[0], x[1]], x.map(|z| z.re[0]));
        let forward = [
            (0, parts(&x[..1]), parts(&[ring.mul(x[0], roots[0])])),
            (1, parts(&pair), parts(&ring.forward2(pair, roots))),
            (2, parts(&x), parts(&ring.forward4(x, roots))),
            (1, real[..2].to_vec(), parts(&ring.half_full2(pair, roots))),
            (2, real.to_vec(), parts(&ring.half_full4(x, roots))),
        ];
        let inverse =
            [(1, parts(&pair), parts(&ring.inverse2(pair, roots))), (2, parts(&x), parts(&ring.inverse4(x, roots)))];
        let tape = traced::take_tape();
        let mut check = |levels: u32, inputs: &[f64], outputs: &[f64]| {
            let margin = f64::from(levels) + product - relative_error(&tape, inputs, outputs);
            assert!(margin > -1e-9, "{levels} levels at {steps} steps round by {margin} too much");
            closest = closest.min(margin);
        };
        for (levels, inputs, outputs) in forward {
            check(levels, &inputs, &outputs);
        }
        // On the way up, it is each path from one coefficient to another that counts.
        for (levels, inputs, outputs) in inverse {
            inputs.chunks(2).for_each(|input| outputs.chunks(2).for_each(|output| check(levels, input, output)));
        }
    }
    assert!(closest < 0.01, "the analysis misses roundings");
}

#[test]
fn no_pass_errs_by_more_than_its_layer_and_levels() {
    check_butterflies::<true>();
    check_butterflies::<false>();
}

/// The most roundings on any path from a digit to a coefficient, in a product and in a square.
fn longest_paths<const N: usize, const FUSED: bool>(shape: Shape) -> [usize; 2] {
    let ring = Complexes(Traced::<N, FUSED>);
    let (tree, limbs) = (Tree::new(&ring, shape, Threads::ONE), vec![0; 2 * shape.len()]);
    let scattered = || {
        let mut buffer = vec![0; tree::buffer_limbs(limbs.len())];
        tree.scatter(&mut buffer, &|block| {
            block.fill(ring, &Padded::new(&limbs), 64, |_, _| [(); N].map(|()| traced::input()));
            0
        });
        buffer
    };
    [false, true].map(|square| {
        let (mut a, mut b, outputs) = (scattered(), scattered(), Mutex::new(Vec::new()));
        tree.multiply(&mut a, if square { By::Itself } else { By::Scattered(&mut b) });
        tree.gather(&mut a, &|mut run| {
            run.drain(ring, |_, tile, _| {
                outputs.lock().unwrap().extend(tile[..N].iter().flat_map(|z| [z.re, z.im]).flatten())
            })
        });
        let mut lengths = Vec::<usize>::new();
        for origin in traced::take_tape() {
            lengths.push(match origin {
                Origin::Input => 0,
                Origin::Operation { factors: [a, b], addend, .. } => {
                    1 + [a, b, addend].iter().filter_map(|&x| Some(lengths[place(x)?])).max().unwrap()
                }
            });
        }
        outputs.into_inner().unwrap().into_iter().map(|x| lengths[place(x).unwrap()]).max().unwrap()
    })
}

/// The numbers of layers and levels, and the chains of step 3. A path has two roundings in each complex product.
fn check_paths<const N: usize, const FUSED: bool>() {
    for shape in core::iter::successors(Some(Shape::SHORTEST), |shape| Some(shape.next()))
        .take(8)
        .flat_map(|shape| [shape, shape.evened(N)])
    {
        let transform = (shape.levels() + 2 * Precision::of::<Traced<N, FUSED>>().layers(shape)) as usize;
        let counted = 2 * transform + 2 + 2 * shape.leaf();
        let [product, square] = longest_paths::<N, FUSED>(shape);
        // A chain that does not start with a wrapped term is up to two shorter.
        assert!((counted - 2..=counted).contains(&product), "{N} lanes, {shape:?}: {product} roundings for {counted}");
        assert!(square <= counted, "{N} lanes, {shape:?}: {square} roundings for {counted}");
    }
}

#[test]
fn no_path_through_a_product_has_more_roundings_than_are_counted() {
    check_paths::<1, false>();
    check_paths::<2, false>();
    check_paths::<2, true>();
    check_paths::<4, true>();
    check_paths::<8, true>();
}
