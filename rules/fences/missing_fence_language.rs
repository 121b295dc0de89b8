use super::guess;
use crate::page::fences::Fence;
use crate::page::languages::{self, Support};
use crate::{Finding, Page, Rule, Safety, Severity, Span};

pub fn rule() -> Rule {
    Rule::page("missing-fence-language", Severity::Warning, include_str!("missing_fence_language.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    // A pasted file brings its own language, and an open fence is a fault of another kind.
    for fence in page
        .fences
        .iter()
        .filter(|fence| fence.language.is_none() && fence.is_closed && fence.option(page.text(), "file").is_none())
    {
        let finding = page.finding(fence.marker, "this code block has no language").label("shown without highlighting");
        let is_known = |name: &&str| !matches!(page.profile.highlighter.judge(name), Support::Unknown);
        let found = certain(page, fence)
            .filter(is_known)
            .map(|name| (name, Safety::Safe))
            .or_else(|| Some((guess::language(fence.code).filter(is_known)?, Safety::Unsafe)));
        let finding = finding.advice_if(found.is_none_or(|(name, _)| name == "text"));
        let marker = &page.text()[fence.marker];
        findings.push(match found {
            Some((name, safety)) => {
                let gap = if fence.info.is_empty() || fence.info.start > fence.marker.end { "" } else { " " };
                finding.help(format!("write {marker}{name}")).fix(
                    safety,
                    Span::at(fence.marker.end, 0),
                    format!("{name}{gap}"),
                )
            }
            None => finding.help(format!("name its language, or write {marker}text")),
        });
    }
}

fn certain<'a>(page: &Page<'a>, fence: &Fence<'a>) -> Option<&'a str> {
    let from_title =
        fence.title(page.text()).and_then(|(title, _)| languages::for_file_name(&page.profile.highlighter, title));
    let from_shebang = || {
        let mut words = fence.code.strip_prefix("#!")?.lines().next()?.split(['/', ' ']).rev();
        words.find_map(|word| match word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.') {
            shell @ ("bash" | "sh" | "zsh" | "python" | "ruby" | "perl" | "php") => Some(shell),
            "node" => Some("js"),
            _ => None,
        })
    };
    from_title.or_else(from_shebang).or_else(|| guess::is_json(fence.code).then_some("json"))
}
