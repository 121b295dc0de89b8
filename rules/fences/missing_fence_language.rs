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
            .or_else(|| Some((guess(fence.code).filter(is_known)?, Safety::Unsafe)));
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
    let is_json = || {
        fence.code.trim_start().starts_with(['{', '['])
            && fence.code.contains('"')
            && serde_json::from_str::<serde::de::IgnoredAny>(fence.code).is_ok()
    };
    from_title.or_else(from_shebang).or_else(|| is_json().then_some("json"))
}

fn guess(code: &str) -> Option<&'static str> {
    const COMMANDS: [&str; 17] = [
        "$", "npm", "npx", "pnpm", "yarn", "bun", "deno", "git", "cd", "curl", "docker", "cargo", "pip", "brew",
        "mkdir", "sudo", "node",
    ];
    let first_line = code
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("# "))?;
    let first_word = first_line.split(' ').next()?;
    let has_markup = code.contains("</") || code.contains("/>");
    match first_word {
        _ if code.contains(['├', '└', '│']) || code.contains("|--") => Some("text"),
        _ if COMMANDS.contains(&first_word) => Some("sh"),
        "import" | "export" | "const" | "let" | "function" | "async" if code.contains(['{', '(', '"', '\'', ';']) => {
            Some(if has_markup { "tsx" } else { "ts" })
        }
        "@import" | "@tailwind" | "@media" | ":root" => Some("css"),
        _ if first_line.starts_with('<') && has_markup => Some(if code.contains("={") { "tsx" } else { "html" }),
        _ if first_line.starts_with(['.', '#']) && first_line.ends_with('{') => Some("css"),
        _ => None,
    }
}
