//! A diagnostic with its excerpt, as people and models see it.

use miette::{GraphicalReportHandler, GraphicalTheme};

use crate::Diagnostic;

/// `problem` with its excerpt and its hint, and no line break at the end.
pub fn draw(problem: &Diagnostic, has_color: bool) -> String {
    let theme = if has_color {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    // Wrapping would cut the text that a hint says to type.
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .without_cause_chain()
        .with_wrap_lines(false)
        .with_show_related_as_nested(true);
    let mut text = String::new();
    if handler.render_report(&mut text, problem).is_err() {
        text += &problem.one_line();
    }
    text.truncate(text.trim_end().len());
    text
}
