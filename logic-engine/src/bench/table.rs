//! A table, as Markdown that also reads well on a terminal, and as HTML.

const LINE_WIDTH: usize = 100;

pub(super) struct Table {
    pub title: String,
    pub note: String,
    /// The first row is the header, and the first cell of a row is its label.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub(super) fn markdown(&self) -> String {
        let width = |column: usize| {
            let cells = self.rows.iter().map(|row| row[column].chars().count());
            cells.fold(2, usize::max)
        };
        let widths: Vec<usize> = (0..self.rows[0].len()).map(width).collect();
        let mut text = format!("## {}\n\n{}\n\n", self.title, wrap(&self.note));
        for (index, row) in self.rows.iter().enumerate() {
            text += &format!("| {:1$} |", row[0], widths[0]);
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                text += &format!(" {cell:>width$} |");
            }
            if index == 0 {
                text += &format!("\n|{}|", "-".repeat(widths[0] + 2));
                text.extend(widths[1..].iter().map(|width| "-".repeat(width + 1) + ":|"));
            }
            text.push('\n');
        }
        text
    }

    pub(super) fn html(&self) -> String {
        let (title, note) = (escape(&self.title), escape(&self.note));
        let mut html = format!("<h2>{title}</h2>\n<p>{note}</p>\n<div><table>\n");
        for (index, row) in self.rows.iter().enumerate() {
            html += "<tr>";
            for (column, cell) in row.iter().enumerate() {
                let tag = if index == 0 || column == 0 {
                    "th"
                } else {
                    "td"
                };
                html += &format!("<{tag}>{}</{tag}>", escape(cell));
            }
            html += "</tr>\n";
        }
        html + "</table></div>\n"
    }
}

/// For text between tags.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE_WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// A ratio to about three digits.
pub(super) fn ratio(value: f64) -> String {
    let decimals = match value {
        ..9.995 => 2,
        ..99.95 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}

/// A round number in short, as in `10k`, and any other in full.
pub(super) fn short(value: f64) -> String {
    let is_multiple = |unit: f64| value >= unit && value % unit == 0.0;
    match [(1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(unit, _)| is_multiple(unit))
    {
        Some((unit, suffix)) => format!("{}{suffix}", value / unit),
        None => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::{Table, ratio, short};

    #[test]
    fn text_stays_text_and_columns_line_up() {
        let rows = [["", "<b>"], ["a & b", "1"]].map(|row| row.map(String::from).to_vec());
        let table = Table {
            title: "T".into(),
            note: "N".into(),
            rows: rows.to_vec(),
        };
        let lines = "## T\n\nN\n\n|       | <b> |\n|-------|----:|\n| a & b |   1 |\n";
        assert_eq!(table.markdown(), lines);
        assert!(
            table
                .html()
                .contains("<th>&lt;b&gt;</th></tr>\n<tr><th>a &amp; b</th><td>1</td>")
        );
    }

    #[test]
    fn numbers_are_short_and_exact_where_they_name_an_input() {
        assert_eq!([1.234, 9.999, 1234.4].map(ratio), ["1.23", "10.0", "1234"]);
        assert_eq!(
            [0.01, 1500.0, 1e4, 2e6].map(short),
            ["0.01", "1500", "10k", "2M"]
        );
    }
}
