use crate::data::yaml::{self, YamlError};
use crate::page::frontmatter::Fault;
use crate::text::{self, quoted};
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("invalid-frontmatter", Severity::Error, include_str!("invalid_frontmatter.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let first_line = text::line_at(page.text(), page.frontmatter.content.start);
    findings.extend(page.frontmatter.fault.as_ref().map(|fault| {
        match fault {
            Fault::Unclosed => Finding::new(page.file.top(), "the frontmatter never closes")
                .label("opened here")
                .help("add a line with `---` after the last key"),
            Fault::NotAMap => page
                .finding(first_line, "the frontmatter is not a list of keys and values")
                .label("no `key: value` here")
                .help("write a colon and a space after each key"),
            Fault::Invalid(error) => invalid(page, error),
        }
    }));
}

fn invalid(page: &Page, error: &YamlError) -> Finding {
    let source = page.text();
    let offset = error.offset.min(page.frontmatter.content.end.saturating_sub(1));
    if let Some(value) = bare_value(source, text::line_at(source, offset)).filter(|_| !page.frontmatter.is_toml) {
        let text = &source[value];
        let cause = if text.contains(": ") || text.ends_with(':') {
            "holds a colon".to_owned()
        } else {
            format!("starts with {}", quoted(&text[..1]))
        };
        let finding = page
            .finding(value, format!("the value {} {cause}", quoted(text)))
            .label("YAML reads this as syntax")
            .help("put the value in quotes");
        let with_quotes =
            if text.contains(['"', '\\']) { format!("'{}'", text.replace('\'', "''")) } else { format!("\"{text}\"") };
        // With lines that continue the value, quoting the first alone would not do.
        let next = &source[text::line_at(source, text::next_line(source, value.end))];
        let is_continued = next.len() - next.trim_start().len()
            > source[text::line_at(source, offset)].find(|c: char| c != ' ' && c != '-').unwrap_or(0);
        // In `title: Fixed: issue #12`, what YAML takes for a comment may be meant as text.
        let has_comment = source[Span::new(value.end, text::line_at(source, offset).end)].contains('#');
        return if is_continued { finding } else { finding.replace_with(Safety::safe_if(!has_comment), with_quotes) };
    }
    let span = yaml::token_at(source, offset);
    let (language, is_repeat) =
        (if page.frontmatter.is_toml { "TOML" } else { "YAML" }, error.message.ends_with("appears twice"));
    match is_repeat {
        true => page.finding(span, &error.message).label("set again here").help("keep one of the two"),
        false => page
            .finding(span, format!("invalid {language}: {}", error.message))
            .label("reading stops here")
            .help("check the quotes and indentation on this line and the one above"),
    }
}

/// The unquoted value on a `key: value` line, if it is one that YAML cannot read.
fn bare_value(source: &str, line: Span) -> Option<Span> {
    let (key, rest) = source[line].split_once(": ")?;
    let is_key = key.trim_start_matches([' ', '-']).chars().all(|c| c.is_alphanumeric() || "_-:.".contains(c));
    let value = text::trimmed(source, Span::at(line.start + key.len() + 2, rest.split(" #").next()?.len()));
    let text = &source[value];
    let is_plain = !text.starts_with(['"', '\'', '[', '{', '|', '>', '&', '*', '!']);
    (is_key && is_plain && (text.contains(": ") || text.ends_with(':') || text.starts_with(['`', '@', '%'])))
        .then_some(value)
}
