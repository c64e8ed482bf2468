//! Draws a grid of line charts with logarithmic axes and one legend, as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;

use super::table::short;

const FONT: &str = "sans-serif";
const PANEL_SIZE: (u32, u32) = (260, 240);
const MAX_COLUMNS: usize = 4;
const MIN_WIDTH: u32 = 780;
const TITLE_HEIGHT: u32 = 40;
const LEGEND_LINE: u32 = 24;
const INK: RGBColor = RGBColor(34, 34, 34);
const GRID: RGBColor = RGBColor(228, 228, 228);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

#[derive(Clone)]
pub(super) struct Line {
    pub label: String,
    pub colour: RGBColor,
    /// Lines differ in their markers too, for those who cannot tell the colours apart.
    pub marker: usize,
    pub points: Vec<(f64, f64)>,
}

pub(super) struct Panel {
    pub title: String,
    pub y_label: &'static str,
    pub lines: Vec<Line>,
}

pub(super) struct Figure {
    /// The stem of its file.
    pub name: String,
    pub title: String,
    pub x_label: &'static str,
    pub shares_y_range: bool,
    pub panels: Vec<Panel>,
}

impl Figure {
    /// Without what a logarithmic axis cannot show, and without the lines and panels left empty.
    pub(super) fn pruned(mut self) -> Option<Self> {
        self.panels.retain_mut(|panel| {
            panel.lines.retain_mut(|line| {
                line.points
                    .retain(|&(x, y)| x > 0.0 && y > 0.0 && y.is_finite());
                !line.points.is_empty()
            });
            !panel.lines.is_empty()
        });
        (!self.panels.is_empty()).then_some(self)
    }

    pub(super) fn svg(&self) -> String {
        let mut svg = String::new();
        self.draw(&mut svg)
            .expect("drawing into a string cannot fail");
        svg
    }

    fn draw(&self, svg: &mut String) -> Drawn {
        let rows = self.panels.len().div_ceil(MAX_COLUMNS);
        let columns = self.panels.len().div_ceil(rows);
        let width = (PANEL_SIZE.0 * columns as u32).max(MIN_WIDTH);
        let legend = self.legend(width as i32);
        let legend_bottom = legend.last().map_or(0, |(_, (_, y))| *y as u32) + LEGEND_LINE / 2;
        let height = legend_bottom + PANEL_SIZE.1 * rows as u32;

        let root = SVGBackend::with_string(svg, (width, height)).into_drawing_area();
        root.fill(&WHITE)?;
        root.draw_text(&self.title, &text_style(21), (16, 12))?;
        for (line, (x, y)) in legend {
            root.draw(&PathElement::new(
                [(x, y), (x + 24, y)],
                line.colour.stroke_width(2),
            ))?;
            draw_marker(&root, line, (x + 12, y))?;
            root.draw_text(&line.label, &text_style(17), (x + 30, y - 6))?;
        }
        let (_, grid) = root.split_vertically(legend_bottom);
        for (panel, area) in self.panels.iter().zip(grid.split_evenly((rows, columns))) {
            self.draw_panel(&root, &area, panel)?;
        }
        root.present()
    }

    /// One line for each label, and where its entry starts.
    fn legend(&self, width: i32) -> Vec<(&Line, (i32, i32))> {
        let mut entries: Vec<(&Line, (i32, i32))> = Vec::new();
        let (mut x, mut y) = (16, (TITLE_HEIGHT + LEGEND_LINE / 2) as i32);
        for line in self.panels.iter().flat_map(|panel| &panel.lines) {
            if entries.iter().all(|(known, _)| known.label != line.label) {
                // The reader's font is not known, so this errs on the wide side.
                let entry_width = 50 + 8 * line.label.len() as i32;
                if x + entry_width > width {
                    (x, y) = (16, y + LEGEND_LINE as i32);
                }
                entries.push((line, (x, y)));
                x += entry_width;
            }
        }
        entries
    }

    fn draw_panel(&self, root: &Area, area: &Area, panel: &Panel) -> Drawn {
        let alike = self
            .panels
            .iter()
            .filter(|it| self.shares_y_range || it.title == panel.title);
        let x_axis = LogAxis::around(self.panels.iter().flat_map(Panel::points).map(|(x, _)| x));
        let y_axis = LogAxis::around(alike.flat_map(Panel::points).map(|(_, y)| y)).widened();
        let mut chart = ChartBuilder::on(area)
            .caption(&panel.title, text_style(18))
            .margin(8)
            .margin_right(14)
            .x_label_area_size(40)
            .y_label_area_size(56)
            .build_cartesian_2d(x_axis, y_axis)?;
        chart
            .configure_mesh()
            .x_desc(self.x_label)
            .y_desc(panel.y_label)
            .x_label_formatter(&|&x| short(x))
            .y_label_formatter(&|&y| short(y))
            .label_style(text_style(15))
            .axis_desc_style(text_style(15))
            .bold_line_style(GRID)
            .draw()?;
        for line in &panel.lines {
            chart.draw_series(LineSeries::new(
                line.points.clone(),
                line.colour.stroke_width(2),
            ))?;
            for point in &line.points {
                draw_marker(root, line, chart.backend_coord(point))?;
            }
        }
        Ok(())
    }
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.lines.iter().flat_map(|line| &line.points).copied()
    }
}

fn text_style(size: u32) -> TextStyle<'static> {
    (FONT, size).into_font().color(&INK)
}

fn draw_marker(root: &Area, line: &Line, (x, y): (i32, i32)) -> Drawn {
    let corners: &[(i32, i32)] = match line.marker % 5 {
        0 => return root.draw(&Circle::new((x, y), 3, line.colour.filled())),
        1 => &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
        2 => &[(0, -4), (4, 3), (-4, 3)],
        3 => &[(0, -4), (4, 0), (0, 4), (-4, 0)],
        _ => &[(0, 4), (4, -3), (-4, -3)],
    };
    let corners: Vec<_> = corners.iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
    root.draw(&Polygon::new(corners, line.colour.filled()))
}

/// A logarithmic axis with few, round ticks, which may span a single value.
#[derive(Clone, Copy)]
struct LogAxis {
    low: f64,
    high: f64,
}

impl LogAxis {
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((f64::MAX, 0.0_f64), |(low, high), it| {
            (low.min(it), high.max(it))
        });
        // Keeps markers off the frame.
        let margin = (high / low).powf(0.04).max(1.1);
        Self {
            low: low / margin,
            high: high * margin,
        }
    }

    /// Reaches down to a power of ten, so that an overhead is seen against 1.
    fn widened(self) -> Self {
        let power = 10_f64.powf((self.low * 2.0).log10().floor());
        Self {
            low: self.low.min(power),
            high: self.high.max(2.2 * power),
        }
    }

    fn multiples(self, mantissas: &[u8]) -> Vec<f64> {
        let powers = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        // Dividing keeps a tick such as 0.0002 as short as it is written.
        let scale = |digit: f64, power: i32| match power {
            0.. => digit * 10_f64.powi(power),
            _ => digit / 10_f64.powi(-power),
        };
        let ticks =
            powers.flat_map(|power| mantissas.iter().map(move |&it| scale(it.into(), power)));
        ticks
            .filter(|tick| (self.low..=self.high).contains(tick))
            .collect()
    }
}

impl Ranged for LogAxis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let share = (value / self.low).ln() / (self.high / self.low).ln();
        start + (share * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        let choices = [&[1][..], &[1, 2, 5], &[1, 2, 3, 4, 5, 6, 7, 8, 9]];
        let [coarse, medium, mut fine] = choices.map(|mantissas| self.multiples(mantissas));
        if fine.is_empty() {
            // Only an axis of whole numbers is this narrow: the others are widened.
            fine.push((self.low * self.high).sqrt().round());
        }
        [coarse, medium]
            .into_iter()
            .find(|ticks| ticks.len() >= 3)
            .unwrap_or(fine)
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

#[cfg(test)]
mod tests {
    use plotters::coord::ranged1d::{BoldPoints, Ranged};

    use super::LogAxis;

    #[test]
    fn an_axis_around_one_value_has_ticks_and_all_are_on_it() {
        for step in -200..200 {
            let value = 1.07_f64.powi(step);
            let around = |value| LogAxis::around([value].into_iter());
            for axis in [around(value).widened(), around(value.ceil())] {
                let ticks = axis.key_points(BoldPoints(10));
                let is_on_axis = |tick| (axis.low..=axis.high).contains(tick);
                assert!(
                    !ticks.is_empty() && ticks.iter().all(is_on_axis),
                    "{value}: {ticks:?}"
                );
            }
        }
    }
}
