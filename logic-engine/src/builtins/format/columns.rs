//! Column stops: `~t`, `~|` and `~+`.

/// Text that is being laid out in columns.
pub(super) struct Columns {
    pub text: String,
    /// The byte offset of the last stop, and the column at which it stands.
    stop: (usize, usize),
    /// Where the text since the last stop may stretch, and with what.
    fills: Vec<(usize, char)>,
}

impl Columns {
    pub fn new(column: usize) -> Self {
        Self {
            text: String::new(),
            stop: (0, column),
            fills: Vec::new(),
        }
    }

    /// The last stop, or the start of the line if one has begun since.
    fn field_start(&self) -> (usize, usize) {
        let (offset, _) = self.stop;
        self.text[offset..]
            .rfind('\n')
            .map_or(self.stop, |at| (offset + at + 1, 0))
    }

    pub fn column(&self) -> usize {
        let (offset, column) = self.field_start();
        column + self.text[offset..].chars().count()
    }

    pub fn mark_fill(&mut self, fill: char) {
        self.fills.push((self.text.len(), fill));
    }

    pub fn stop_after(&mut self, width: usize) {
        self.stop_at(self.field_start().1 + width);
    }

    /// Pads the text since the last stop so that it ends at `column`.
    pub fn stop_at(&mut self, column: usize) {
        let (start, _) = self.field_start();
        let reached = self.column();
        let padding = column.saturating_sub(reached);
        self.fills.retain(|&(offset, _)| offset >= start);
        if self.fills.is_empty() {
            self.mark_fill(' ');
        }
        let count = self.fills.len();
        for (index, (offset, fill)) in self.fills.drain(..).rev().enumerate() {
            let share = padding / count + usize::from(index < padding % count);
            self.text
                .insert_str(offset, &fill.to_string().repeat(share));
        }
        self.stop = (self.text.len(), reached + padding);
    }
}
