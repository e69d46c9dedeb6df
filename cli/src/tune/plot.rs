//! One panel for each contest: the two curves, and the threshold where they cross.

use super::{Outcome, Sample, Tuning, axis};
use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

const COLUMNS: usize = 3;
const PANEL: (u32, u32) = (460, 310);
const TITLE_HEIGHT: u32 = 44;
const FONT: &str = "sans-serif";
/// Told apart with any colour vision.
const WITHOUT: RGBColor = RGBColor(230, 159, 0);
const WITH: RGBColor = RGBColor(0, 114, 178);

pub fn svg(tuning: &Tuning) -> Result<String> {
    let outcomes: Vec<_> = tuning.outcomes.iter().filter(|outcome| !outcome.samples.is_empty()).collect();
    let (rows, columns) = (outcomes.len().div_ceil(COLUMNS).max(1), outcomes.len().clamp(2, COLUMNS));
    let mut svg = String::new();
    {
        let size = (columns as u32 * PANEL.0, TITLE_HEIGHT + rows as u32 * PANEL.1);
        let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (title, body) = page.split_vertically(TITLE_HEIGHT);
        title.draw_text(
            &format!("Crossovers of {} on {}", tuning.backend, tuning.cpu),
            &(FONT, 24).into(),
            (16, 12),
        )?;
        for (area, outcome) in body.split_evenly((rows, columns)).iter().zip(outcomes) {
            panel(area, outcome)?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn panel(area: &DrawingArea<SVGBackend, Shift>, outcome: &Outcome) -> Result<()> {
    let Outcome { contest, samples, threshold } = outcome;
    // Per limb, or the rise of both curves would hide the gap between them.
    let curve = |time: fn(&Sample) -> f64| -> Vec<_> {
        samples.iter().map(|sample| (sample.limbs as f64, time(sample) / sample.limbs as f64)).collect()
    };
    let curves = [(contest.without, WITHOUT, curve(|s| s.without)), (contest.with, WITH, curve(|s| s.with))];
    let points = || curves.iter().flat_map(|(.., points)| points);
    let (lengths, times) = (axis::span(points().map(|p| p.0), 1.05), axis::span(points().map(|p| p.1), 1.15));
    // Room for the legend.
    let times = (times.0, times.1 * (times.1 / times.0).powf(0.2));

    let mut chart = ChartBuilder::on(area)
        .caption(format!("{}: {}", contest.key.name(), contest.work.description()), (FONT, 18))
        .margin(10)
        .margin_right(24)
        .x_label_area_size(36)
        .y_label_area_size(54)
        .build_cartesian_2d(axis::limbs(lengths, 8), axis::values(times, 8))?;
    chart
        .configure_mesh()
        .x_desc("limbs")
        .y_desc("ns per limb")
        .label_style((FONT, 14))
        .x_label_formatter(&axis::label)
        .y_label_formatter(&axis::label)
        .bold_line_style(BLACK.mix(0.08))
        .light_line_style(TRANSPARENT)
        .draw()?;

    let key = |style: ShapeStyle| move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style);
    for (name, colour, points) in &curves {
        let style = colour.stroke_width(2);
        chart.draw_series(LineSeries::new(points.iter().copied(), style))?.label(*name).legend(key(style));
    }
    let (line, label, style) = match threshold.ok().filter(|&limbs| limbs as f64 <= lengths.1) {
        Some(limbs) => (vec![(limbs as f64, times.0), (limbs as f64, times.1)], format!("from {limbs}"), BLACK.into()),
        None => (vec![], "does not pay".into(), TRANSPARENT.into()),
    };
    chart.draw_series(LineSeries::new(line, style))?.label(label).legend(key(style));

    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperMiddle)
        .label_font((FONT, 14))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(())
}
