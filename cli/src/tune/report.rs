//! The tuner's findings, as a table and as JSON.

use super::{Outcome, Tuning};
use crate::info::limbs_or_never;
use nikhilam::{Threshold, Thresholds};
use serde_json::{Map, Value, json};

pub fn table(tuning: &Tuning) -> String {
    let row = |key: &str, before: &str, after: &str, note: &str| {
        format!("{key:<21}{before:>8}{after:>8}  {note}").trim_end().to_owned() + "\n"
    };
    let mut text = format!("{} on {}\n\n", tuning.backend, tuning.cpu) + &row("threshold", "before", "tuned", "");
    for &key in Threshold::ALL.iter().filter(|&&key| tuning.outcomes_of(key).next().is_some()) {
        let [before, after] = [tuning.before, tuning.after].map(|thresholds| limbs_or_never(thresholds.get(key)));
        let mut notes: Vec<_> = tuning.outcomes_of(key).filter_map(|outcome| note(tuning, outcome)).collect();
        notes.dedup();
        text += &row(key.name(), &before, &after, &notes.join("; "));
    }
    text
}

pub fn json(tuning: &Tuning) -> Value {
    let limbs = |limbs: usize| json!((limbs != Thresholds::NEVER).then_some(limbs));
    let thresholds: Map<_, _> =
        Threshold::ALL.iter().map(|&key| (key.name().into(), limbs(tuning.after.get(key)))).collect();
    let contest = |outcome: &Outcome| {
        let round = |nanoseconds: f64| (100.0 * nanoseconds).round() / 100.0;
        let samples = outcome.samples.iter().map(
            |sample| json!({ "limbs": sample.limbs, "without_ns": round(sample.without), "with_ns": round(sample.with) }),
        );
        json!({
            "key": outcome.contest.key.name(),
            "work": outcome.contest.work.description(),
            "without": outcome.contest.without,
            "with": outcome.contest.with,
            "measured": outcome.threshold.is_ok(),
            "threshold": outcome.threshold.ok().map(limbs),
            "note": note(tuning, outcome),
            "samples": samples.collect::<Vec<_>>(),
        })
    };
    json!({
        "version": 1,
        "backend": tuning.backend.name(),
        "cpu": tuning.cpu,
        "thresholds": thresholds,
        "contests": tuning.outcomes.iter().map(contest).collect::<Vec<_>>(),
    })
}

/// Whatever the bare threshold would not tell.
pub fn note(tuning: &Tuning, outcome: &Outcome) -> Option<String> {
    let Outcome { contest, samples, threshold } = outcome;
    let threshold = match *threshold {
        Ok(threshold) => threshold,
        Err(obstacle) => return Some(format!("not measured: {obstacle}")),
    };
    let (method, shortest, longest) = (contest.with, samples.first()?.limbs, samples.last()?.limbs);
    if threshold > longest {
        let wins = samples.iter().any(|sample| sample.with < sample.without * (1.0 + contest.allowance));
        let verdict = if wins { "loses more than it wins" } else { "wins nowhere" };
        let forced = if threshold == Thresholds::NEVER { "" } else { ", but is the only choice above" };
        return Some(format!("{method} {verdict} from {shortest} to {longest} limbs{forced}"));
    }
    let overtaken = successors(contest.key).iter().find(|&&key| tuning.after.get(key) <= threshold);
    match overtaken {
        Some(key) => Some(format!("{method} wins nowhere: {} comes first", key.name())),
        None if contest.allowance > 0.0 && threshold == tuning.after.get(contest.key) => {
            Some(format!("from here the {method} costs dense operands under {}%", 100.0 * contest.allowance))
        }
        None => None,
    }
}

/// The keys of the methods that take precedence over this one's.
fn successors(key: Threshold) -> &'static [Threshold] {
    use Threshold::*;
    let ladders: [&[_]; 2] = [&[MulKaratsuba, MulToom3, MulFft, MulNtt], &[SqrKaratsuba, SqrToom3, SqrFft, SqrNtt]];
    let after = |ladder: &'static [_]| Some(&ladder[ladder.iter().position(|&rung| rung == key)? + 1..]);
    ladders.into_iter().find_map(after).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::super::{Sample, contest};
    use super::*;
    use nikhilam::Backend;

    /// The table after a contest for Toom-3, with the FFT from 500 limbs.
    fn toom3_table(with: f64, threshold: usize) -> String {
        let backend = Backend::current();
        let before = Thresholds::baked(backend).with(Threshold::MulFft, 500).with(Threshold::MulNtt, 9000);
        let mut tuning = Tuning { backend, cpu: "test".into(), before, after: before, outcomes: vec![] };
        let contest = contest::all().into_iter().find(|contest| contest.key == Threshold::MulToom3).unwrap();
        let samples = [100, 1000].map(|limbs| Sample { limbs, without: 1.0, with }).into();
        tuning.record(Outcome { contest, samples, threshold: Ok(threshold) });
        table(&tuning)
    }

    #[test]
    fn a_method_that_wins_nowhere_is_named() {
        assert!(toom3_table(1.2, Thresholds::NEVER).ends_with("never  Toom-3 wins nowhere from 100 to 1000 limbs\n"));
        assert!(toom3_table(0.9, 600).ends_with("600  Toom-3 wins nowhere: mul_fft comes first\n"));
        assert!(toom3_table(0.9, 100).ends_with(" 100\n"));
    }
}
