//! The three figures of Leykin's section 4.4, as SVG.

use plotters::{prelude::*, series::DashedLineSeries};
use weyl_commands::Failure;

use crate::report::{Measurement, Report, Series};

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
/// Leykin shows the load on this many workers.
const LOAD_WORKERS: usize = 10;
/// With more workers than this, their axis is logarithmic.
const LINEAR_UP_TO: f64 = 32.0;

type Points = Vec<(f64, f64)>;
type Curve<'a> = &'a dyn Fn(&Series) -> Points;

/// The name and content of each plot.
pub fn draw(report: &Report) -> Result<Vec<(&'static str, String)>, Failure> {
    let against_workers = |series: &Series, value: &dyn Fn(&Measurement) -> f64| -> Points {
        series.runs.iter().map(|run| (run.workers as f64, value(run))).collect()
    };
    let speedup = |series: &Series| against_workers(series, &|run| run.speedup);
    let requests = |series: &Series| {
        against_workers(series, &|run| run.requests as f64 / series.runs[0].requests as f64)
    };
    let load = |series: &Series| -> Points {
        let nearest = series.runs.iter().min_by_key(|run| run.workers.abs_diff(LOAD_WORKERS));
        let shares = nearest.iter().flat_map(|run| {
            run.stats.workers.iter().map(|w| 100.0 * w.requests as f64 / run.requests as f64)
        });
        (1..).map(f64::from).zip(shares).collect()
    };
    let figures: [(_, _, _, Curve); 3] = [
        ("speedup.svg", "Speed-up", ["workers", "time on one worker / time"], &speedup),
        ("load.svg", "Load", ["worker", "share of the requests (%)"], &load),
        ("requests.svg", "Requests", ["workers", "requests / requests on one worker"], &requests),
    ];
    let render = |(file, name, axes, points)| match plot(report, name, axes, points) {
        Ok(svg) => Ok((file, svg)),
        Err(error) => Err(Failure::Other(format!("cannot draw {file}: {error}"))),
    };
    figures.into_iter().map(render).collect()
}

/// One line for each problem: dashed if it is commutative.
fn plot(
    report: &Report,
    name: &str,
    [x_name, y_name]: [&str; 2],
    points: &dyn Fn(&Series) -> Points,
) -> Result<String, Box<dyn std::error::Error>> {
    let lines: Vec<_> = report.problems.iter().map(points).collect();
    let (right, top) =
        lines.iter().flatten().fold((2.0, 1.0), |(right, top), (x, y)| (x.max(right), y.max(top)));
    let logarithmic = right > LINEAR_UP_TO;
    let place = |x: f64| if logarithmic { x.log2() } else { x };
    let label = |x: &f64| match x.fract() == 0.0 {
        true => format!("{}", if logarithmic { x.exp2() } else { *x }),
        false => String::new(),
    };

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (640, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(format!("{name} ({})", report.title()), ("sans-serif", 19))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(54)
        .build_cartesian_2d(place(1.0)..place(right), 0.0..top * 1.45)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x_name).y_desc(y_name).x_labels(16).x_label_formatter(&label).label_style(("sans-serif", 15));
    mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.1)).draw()?;
    for ((series, line), colour) in report.problems.iter().zip(lines).zip(COLOURS.into_iter().cycle()) {
        let (line, stroke): (Points, _) =
            (line.into_iter().map(|(x, y)| (place(x), y)).collect(), colour.stroke_width(2));
        chart.draw_series(line.iter().map(|point| Circle::new(*point, 3, colour.filled())))?;
        let (drawn, kind) = match series.commutative {
            true => (chart.draw_series(DashedLineSeries::new(line, 6, 5, stroke))?, " (commutative)"),
            false => (chart.draw_series(LineSeries::new(line, stroke))?, ""),
        };
        drawn
            .label(format!("{}{kind}", series.name))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], stroke));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.8))
        .draw()?;
    area.present()?;
    drop((chart, area));
    Ok(svg)
}
