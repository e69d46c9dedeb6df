//! Speed against GMP by size.

use crate::axis;
use crate::library::Library;
use crate::record::{Record, by_series};
use crate::suite::Suite;
use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

const FONT: &str = "sans-serif";
const TITLE_HEIGHT: u32 = 64;
const LEGEND_WIDTH: u32 = 170;
/// A peer's curve stops here, or the contest at the top would be squeezed flat.
const SLOWEST_SHOWN: f64 = 0.1;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub fn svg(suite: Suite, records: &[&Record], cpu: &str) -> Result<String> {
    // Thin shapes get a panel for each length of the long operand.
    let mut panels: Vec<_> = records.iter().map(|record| (suite == Suite::Thin).then_some(record.shape.0)).collect();
    panels.sort_unstable();
    panels.dedup();
    let (rows, columns) = (panels.len().div_ceil(2), panels.len().min(2));
    let size = if rows == 1 { (960, 540) } else { (1100, 760) };

    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (title, body) = page.split_vertically(TITLE_HEIGHT);
        title.draw_text(&format!("{}: speed against tuned GMP", suite.title()), &(FONT, 26).into(), (16, 12))?;
        title.draw_text(&format!("One core of {cpu}. Higher is faster."), &(FONT, 16).into(), (16, 42))?;
        let (charts, margin) = body.split_horizontally(size.0 - LEGEND_WIDTH);
        for (area, &long) in charts.split_evenly((rows, columns)).iter().zip(&panels) {
            let shown = records.iter().copied().filter(|record| long.is_none_or(|long| record.shape.0 == long));
            panel(area, &shown.collect::<Vec<_>>(), long)?;
        }
        legend(&margin, records)?;
        page.present()?;
    }
    Ok(svg)
}

fn panel(area: &Area, records: &[&Record], long: Option<usize>) -> Result<()> {
    let lengths = axis::span(records.iter().map(|record| record.shape.1 as f64), 1.1);
    let is_shown = |record: &&&Record| record.speed >= SLOWEST_SHOWN || record.is(Library::Nikhilam);
    let speeds = axis::span(records.iter().filter(is_shown).map(|record| record.speed), 1.15);
    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .margin_right(28)
        .x_label_area_size(42)
        .y_label_area_size(58)
        .build_cartesian_2d(axis::limbs(lengths, if long.is_some() { 8 } else { 11 }), axis::values(speeds, 16))?;
    chart
        .configure_mesh()
        .x_desc(long.map_or("limbs of 64 bits".into(), |long| format!("m, in a product of {long} × m limbs")))
        .y_desc("multiple of GMP's speed")
        .label_style((FONT, 15))
        .x_label_formatter(&axis::label)
        .y_label_formatter(&axis::label)
        .bold_line_style(BLACK.mix(0.08))
        .light_line_style(TRANSPARENT)
        .draw()?;
    chart.draw_series(LineSeries::new([(lengths.0, 1.0), (lengths.1, 1.0)], BLACK.stroke_width(2)))?;
    // Ours last, on top.
    for series in by_series(records).iter().rev() {
        for stretch in series.split(|record| !is_shown(&record)) {
            let points = stretch.iter().map(|record| (record.shape.1 as f64, record.speed));
            let dots = if stretch.len() == 1 { 2 } else { 0 };
            chart.draw_series(LineSeries::new(points, style(series[0])).point_size(dots))?;
        }
    }
    Ok(())
}

fn legend(area: &Area, records: &[&Record]) -> Result<()> {
    let series = by_series(records).into_iter().map(|series| (series[0].series(), style(series[0])));
    for (row, (name, style)) in (0..).zip(series.chain([("tuned GMP".into(), BLACK.stroke_width(2))])) {
        let y = 24 + 24 * row;
        area.draw(&PathElement::new([(0, y), (24, y)], style))?;
        area.draw_text(&name, &(FONT, 16).into(), (32, y - 6))?;
    }
    Ok(())
}

/// Ours are heavy and blue. A library has the same colour in every plot.
fn style(record: &Record) -> ShapeStyle {
    let peers = [
        (Library::Flint, RGBColor(213, 94, 0)),
        (Library::Rug, RGBColor(165, 165, 165)),
        (Library::Malachite, RGBColor(0, 158, 115)),
        (Library::Dashu, RGBColor(230, 180, 0)),
        (Library::NumBigint, RGBColor(204, 121, 167)),
        (Library::CryptoBigint, RGBColor(110, 70, 40)),
    ];
    match (peers.into_iter().find(|&(library, _)| record.is(library)), record.heat.as_str()) {
        (Some((_, colour)), _) => colour.stroke_width(2),
        (None, "avx2") => RGBColor(86, 180, 233).stroke_width(4),
        (None, "scalar") => RGBColor(150, 140, 230).stroke_width(4),
        (None, _) => RGBColor(0, 82, 160).stroke_width(4),
    }
}
