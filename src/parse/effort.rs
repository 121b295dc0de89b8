//! Refuses pages that would exhaust the parser's stack or time.

use std::sync::mpsc;

use super::{Parsed, Refusal, Syntax};
use crate::limits;

pub fn check(text: &str, syntax: Syntax) -> Result<(), Refusal> {
    let refuse = |offset, reason| Err(Refusal { offset, reason });
    if text.len() > limits::PARSED_BYTES {
        return refuse(0, format!("it is larger than {} MiB", limits::PARSED_BYTES >> 20));
    }
    if !syntax.mdx || text.len() <= limits::HARMLESS_BYTES {
        return Ok(());
    }
    let (bytes, mut open_braces) = (text.as_bytes(), 0usize);
    for at in memchr::memchr2_iter(b'{', b'}', bytes) {
        open_braces = if bytes[at] == b'{' { open_braces + 1 } else { open_braces.saturating_sub(1) };
        if open_braces > limits::OPEN_BRACES {
            return refuse(at, format!("it has more than {} open braces", limits::OPEN_BRACES));
        }
    }
    if memchr::memchr_iter(b'\n', bytes).count() + memchr::memchr_iter(b'\r', bytes).count()
        >= limits::TAG_EFFORT.isqrt()
    {
        let lines =
            crate::text::lines_from(text, 0).map(|line| text[line].trim_ascii()).filter(|line| !line.is_empty());
        let is_tag = |line: &str| line.ends_with(['>', '}']) && !line.starts_with("</") && line.len() > 1;
        let (all, tags) = lines.fold((0usize, 0usize), |(all, tags), line| (all + 1, tags + usize::from(is_tag(line))));
        if all.saturating_mul(tags) > limits::TAG_EFFORT {
            return refuse(0, format!("{tags} lines of components, among {all} lines, are too many to parse"));
        }
    }
    match limits::too_deep_as_script(text, true) {
        Some(at) => refuse(at, format!("its brackets or operators nest deeper than {} levels", limits::SCRIPT_DEPTH)),
        None => Ok(()),
    }
}

pub fn too_deep(offset: usize) -> Refusal {
    Refusal { offset, reason: format!("it nests deeper than {} levels", limits::TREE_DEPTH) }
}

type Outcome = Result<Parsed, Refusal>;

pub fn within_time(text: &str, parse: impl FnOnce(&str) -> Outcome + Send + 'static) -> Outcome {
    if may_be_slow(text) { on_own_thread(text, parse) } else { parse(text) }
}

/// Waiting for another thread leaves a core idle, which is costly on a shared host, so ordinary long pages do without.
fn may_be_slow(text: &str) -> bool {
    text.len() > limits::WATCHED_BYTES || (text.len() > limits::WATCHED_BLOCK_BYTES && has_long_block(text))
}

fn has_long_block(text: &str) -> bool {
    let (mut start, mut lines) = (0, crate::text::lines_from(text, 0));
    lines.any(|line| {
        if line.is_empty() {
            start = line.end;
        }
        line.end - start > limits::WATCHED_BLOCK_BYTES
    })
}

/// A thread cannot be stopped, so one that runs out of time is left behind.
pub fn on_own_thread(text: &str, parse: impl FnOnce(&str) -> Outcome + Send + 'static) -> Outcome {
    let (sender, receiver) = mpsc::channel();
    let stack = limits::STACK_BYTES.max(text.len() * limits::STACK_PER_BYTE);
    let copy = text.to_owned();
    let started = std::thread::Builder::new().stack_size(stack).spawn(move || sender.send(parse(&copy)).is_ok());
    let reason = match started.map(|_| receiver.recv_timeout(limits::PARSE_TIME)) {
        Ok(Ok(outcome)) => return outcome,
        Ok(Err(_)) => format!("parsing it takes more than {} seconds", limits::PARSE_TIME.as_secs()),
        Err(_) => "there is not enough memory to parse it".to_owned(),
    };
    Err(Refusal { offset: 0, reason })
}

#[cfg(test)]
mod tests {
    use super::may_be_slow;

    #[test]
    fn a_page_is_watched_for_its_size_or_for_one_long_block() {
        for newline in ["\n", "\r\n"] {
            let line = format!("{}{newline}", "word ".repeat(200));
            let paragraph = format!("{line}{newline}");
            assert!(!may_be_slow(&paragraph.repeat(120)) && may_be_slow(&paragraph.repeat(140)));
            assert!(!may_be_slow(&line.repeat(60)) && may_be_slow(&(paragraph + &line.repeat(70))));
        }
    }
}
