//! The results of one suite, in Markdown.

use crate::library::Library;
use crate::record::{Record, by_series};
use crate::suite::{Shape, Suite};

/// A table of some shapes or `every_shape`, then our worst results over all of them.
pub fn markdown(suite: Suite, records: &[&Record], every_shape: bool) -> String {
    let columns = by_series(records);
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let heads = ["limbs".into(), "GMP".into()].into_iter().chain(columns.iter().map(|series| series[0].series()));
    let mut text = format!("\n### {}\n\n", suite.title()) + &row(heads.collect());
    text += &row(vec!["--:".into(); 2 + columns.len()]);

    let gmp = records.iter().filter(|record| record.is(Library::Gmp) && record.heat == records[0].heat);
    for gmp in gmp.filter(|gmp| every_shape || suite.tabulates(gmp.shape)) {
        let cell = |series: &Vec<&Record>| {
            series.iter().find(|record| record.shape == gmp.shape).map_or("–".into(), |record| figure(record.speed))
        };
        text += &row([limbs(gmp.shape), time(gmp.nanoseconds)].into_iter().chain(columns.iter().map(cell)).collect());
    }
    text += "\n";
    for ours in columns.iter().filter(|series| series[0].is(Library::Nikhilam)) {
        text += &worst(ours, records);
    }
    text
}

/// So that no loss can hide between the rows.
fn worst(ours: &[&Record], records: &[&Record]) -> String {
    let against_best = |own: &Record| {
        let peers = records.iter().filter(|peer| peer.shape == own.shape && !peer.is(Library::Nikhilam));
        let best = peers.max_by(|a, b| a.speed.total_cmp(&b.speed))?;
        Some((own.speed / best.speed, &best.library, own.shape))
    };
    let mut margins: Vec<_> = ours.iter().filter_map(|own| against_best(own)).collect();
    margins.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (margin, peer, shape) = margins[0];
    let losses = margins.iter().filter(|(margin, ..)| *margin < 1.0).count();
    format!(
        "- {} is behind the fastest peer at {losses} of the {} shapes measured; its worst is {} × {peer}, at {} limbs.\n",
        ours[0].series(),
        ours.len(),
        figure(margin),
        limbs(shape),
    )
}

fn limbs((n, m): Shape) -> String {
    if n == m { n.to_string() } else { format!("{n} × {m}") }
}

fn time(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) = units.into_iter().find(|&(size, _)| nanoseconds >= size).unwrap_or((1.0, "ns"));
    format!("{} {unit}", figure(nanoseconds / size))
}

/// About three significant digits.
fn figure(value: f64) -> String {
    let decimals = [100.0, 10.0, 0.1].into_iter().filter(|&limit| value < limit).count();
    format!("{value:.decimals$}")
}
