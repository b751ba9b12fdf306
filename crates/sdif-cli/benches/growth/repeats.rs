//! Ways to make a long text of a short one.

/// One way, which `make` applies to a sample so many times.
pub(crate) struct Repeat {
    pub(crate) name: &'static str,
    pub(crate) make: fn(&str, usize) -> String,
}

pub(crate) const REPEATS: &[Repeat] = &[
    Repeat {
        name: "whole",
        make: |sample, times| sample.repeat(times),
    },
    Repeat {
        name: "under one header",
        make: |sample, times| header(sample) + &body(sample).repeat(times),
    },
    Repeat {
        name: "with the header last",
        make: |sample, times| body(sample).repeat(times) + &header(sample),
    },
    Repeat {
        name: "with new names",
        make: with_new_names,
    },
    Repeat {
        name: "line by line",
        make: line_by_line,
    },
    Repeat {
        name: "along each line",
        make: along_each_line,
    },
];

fn is_header(line: &str) -> bool {
    line.starts_with("@sdif")
}

fn header(sample: &str) -> String {
    let line = sample.lines().find(|line| is_header(line));
    format!("{}\n", line.unwrap_or("@sdif 1.0"))
}

fn body(sample: &str) -> String {
    let lines = sample.split_inclusive('\n');
    lines.filter(|line| !is_header(line)).collect()
}

/// `line` with `number` added to its first word, unless that word opens a block.
fn numbered(line: &str, number: usize) -> String {
    let content = line.trim_start();
    let is_name = |character: char| character.is_alphanumeric() || character == '_';
    let rest = content.trim_start_matches(is_name);
    let word = &content[..content.len() - rest.len()];
    if matches!(word, "" | "rel" | "rules" | "alias") {
        return line.to_owned();
    }
    format!("{}{number:05}{rest}", &line[..line.len() - rest.len()])
}

fn with_new_names(sample: &str, times: usize) -> String {
    let body = body(sample);
    let mut text = header(sample);
    for number in 0..times {
        for line in body.split_inclusive('\n') {
            text += &numbered(line, number);
        }
    }
    text
}

/// Makes each block long: the lines that open one stay single, and the others repeat.
fn line_by_line(sample: &str, times: usize) -> String {
    let mut text = String::new();
    for line in sample.split_inclusive('\n') {
        let end = line.trim_end();
        if is_header(line) || end.ends_with(':') || end.ends_with("\"\"\"") {
            text += line;
            continue;
        }
        for number in 0..times {
            text += &numbered(line, number);
        }
    }
    text
}

/// Makes each line long, by repeating the middle of it.
fn along_each_line(sample: &str, times: usize) -> String {
    let mut text = String::new();
    for line in sample.split_inclusive('\n') {
        if is_header(line) {
            text += line;
            continue;
        }
        let start = line.floor_char_boundary(line.len() / 3);
        let end = line.floor_char_boundary(line.len() * 3 / 4);
        text += &line[..start];
        text += &line[start..end].repeat(times);
        text += &line[end..];
    }
    text
}
