use crate::{Finding, Page, Rule, Severity};

pub fn rule() -> Rule {
    Rule::page("vague-link-text", Severity::Warning, include_str!("vague_link_text.md"), check)
}

const VAGUE: [&str; 14] = [
    "here",
    "click here",
    "see here",
    "over here",
    "right here",
    "this",
    "this link",
    "link",
    "this page",
    "more",
    "read more",
    "learn more",
    "click",
    "go here",
];

fn check(page: &Page, findings: &mut Vec<Finding>) {
    let Some(prose) = page.english_prose() else { return };
    for text in prose.link_texts.iter().filter(|text| text.len() < 16) {
        let words = prose.text()[*text].trim_matches([' ', '.', '!', ',', ':']);
        // With a capital, "Link" is the name of a component.
        // In "A, B and more" the words around it say what it is.
        let ends_list = words == "more"
            && ["and ", "or ", "many ", "much "].iter().any(|word| prose.text()[..text.start].ends_with(word));
        if words != "Link"
            && !ends_list
            && VAGUE.iter().any(|vague| vague.eq_ignore_ascii_case(words))
            && page.is_english()
        {
            let finding =
                page.finding(prose.span(text.range()), format!("the link text `{words}` does not say where it leads"));
            findings.push(
                finding.label("means nothing out of context").help("link the words that name the target").advice(),
            );
        }
    }
}
