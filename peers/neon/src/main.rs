//! `OPERATION LIMBS[xLIMBS] [KEY=LIMBS|never]...` does the operation twice, the second time between two calls of `mark`.

use nikhilam::modular::{Batch, Montgomery};
use nikhilam::{Multiplier, Threshold, Thresholds};
use std::{error::Error, hint::black_box};

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn mark() {
    black_box(0x6d61_726b);
}

fn traced(mut work: impl FnMut()) {
    work();
    mark();
    work();
    mark();
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [operation, shape, settings @ ..] = &arguments[..] else { return Err("name an operation and a length".into()) };
    let mut thresholds = Multiplier::new().thresholds();
    for setting in settings {
        let (name, limbs) = setting.split_once('=').ok_or("a setting is KEY=LIMBS")?;
        let key =
            Threshold::ALL.iter().find(|key| key.name() == name).ok_or(format!("no threshold is named {name}"))?;
        thresholds = thresholds.with(*key, if limbs == "never" { Thresholds::NEVER } else { limbs.parse()? });
    }
    let (n, m) = shape.split_once('x').unwrap_or((shape, shape));
    let (n, m, mut random) = (n.parse()?, m.parse()?, fastrand::Rng::with_seed(1));
    let [a, b] = [n, m].map(|len: usize| Vec::from_iter((0..len).map(|_| random.u64(..) | 1)));
    let (multiplier, mut out) = (Multiplier::new().with_thresholds(thresholds), vec![0; n + m]);
    match &**operation {
        "mul" => traced(|| multiplier.mul(&mut out, &a, &b)),
        "sqr" => traced(|| multiplier.sqr(&mut out[..2 * m], &b)),
        "low" => traced(|| multiplier.try_mul_low(&mut out[..n], &a, &b).unwrap()),
        // The second length is the exponent's.
        "pow" => {
            let context = Montgomery::__for_multiplier(&a, &multiplier)?;
            traced(|| context.pow(&mut out[..n], &a[1..], &b).unwrap());
        }
        "batch" => {
            let (batch, mut outs) = (Batch::new(&[&a])?, [a.clone(), a.clone()]);
            let base = Vec::from_iter(a.iter().map(|limb| limb >> 1));
            traced(|| batch.pow(&mut outs, &[&base; 2], &[&b; 2]).unwrap());
        }
        _ => return Err("the operations are mul, sqr, low, pow and batch".into()),
    }
    Ok(())
}
