//! Giving comments back to the block that they would be in if the text were read anew.
//!
//! A comment under a block's last line is inside that block if it is indented beyond the header. An
//! edit can put another block above it, or take one away. The text is the same whoever holds the
//! comment, but the next edit must not depend on that history.

use super::{Gap, Kind, NodeId, Tree};

/// A longer run of comments and blank lines stays where it is, so that no edit costs more than this.
const LONGEST_RUN: usize = 256;

impl Tree {
    /// Notes the comments and blank lines beside `gap`, where a line has come, gone or changed.
    pub(super) fn unsettle(&mut self, gap: Gap) {
        let neighbours = [self.lines_above(gap).next(), self.lines_below(gap).next()];
        for line in neighbours.into_iter().flatten() {
            if self.kind(line).is_filler() {
                self.unsettled.push(line);
            }
        }
    }

    /// Moves each noted line to its block.
    pub(crate) fn settle(&mut self) {
        for line in std::mem::take(&mut self.unsettled) {
            if self.is_attached(line) {
                self.settle_run_around(line);
            }
        }
    }

    fn settle_run_around(&mut self, filler: NodeId) {
        let is_entry = |line: &NodeId| !self.kind(*line).is_filler();
        let Some(above) = self
            .lines_above(self.gap_before(filler))
            .take(LONGEST_RUN)
            .find(is_entry)
        else {
            return;
        };
        let lines = || self.lines_below(self.gap_at_start(above)).take(LONGEST_RUN);
        let run: Vec<_> = lines().take_while(|line| !is_entry(line)).collect();
        if run.len() == LONGEST_RUN {
            return;
        }
        let outermost = lines()
            .find(is_entry)
            .map_or(NodeId::ROOT, |below| self.parent(below));

        for &line in &run {
            self.unlink(line);
        }
        // From the innermost block that ends here outwards, each takes the comments indented inside it.
        let mut rest = &run[..];
        let mut gap = if self.kind(above).is_header() {
            self.gap_at_start(above)
        } else {
            self.gap_after(above)
        };
        while !rest.is_empty() {
            let count = if gap.parent == outermost {
                rest.len()
            } else {
                self.count_inside(gap.parent, rest)
            };
            for &line in &rest[..count] {
                self.relink(line, gap);
                gap.after = Some(line);
            }
            rest = &rest[count..];
            gap = self.gap_after(gap.parent);
        }
    }

    /// How many of `fillers`, which follow the last line under `header`, are still inside its block.
    fn count_inside(&self, header: NodeId, fillers: &[NodeId]) -> usize {
        let is_blank = |line: NodeId| self.kind(line) == Kind::Blank;
        let inside = fillers
            .iter()
            .take_while(|&&line| is_blank(line) || self.indent(line) > self.indent(header));
        fillers[..inside.count()]
            .iter()
            .rposition(|&line| !is_blank(line))
            .map_or(0, |last| last + 1)
    }
}
