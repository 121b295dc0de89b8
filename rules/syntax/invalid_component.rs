use super::components::{children, props, react};
use crate::page::contract::Contract;
use crate::page::elements::Element;
use crate::text::{alternatives, quoted};
use crate::{Finding, Page, Rule, Severity, proof};

pub fn rule() -> Rule {
    Rule::page("invalid-component", Severity::Error, include_str!("invalid_component.md"), check)
}

fn check(page: &Page, findings: &mut Vec<Finding>) {
    if page.syntax.lenient {
        return;
    }
    if page.syntax.mdx && page.profile.has_jsx_attributes {
        react::check(page, findings);
    }
    let contracts = &page.profile.contracts;
    let may_have_contract =
        |element: &Element| (page.syntax.mdx && element.is_component()) || element.name.starts_with(':');
    for (index, element) in page.elements.iter().enumerate().filter(|(_, element)| may_have_contract(element)) {
        findings.extend(unknown_member(page, element));
        for contract in contracts.of(page, &element.name) {
            props::check(page, element, contract, findings);
            findings.extend(without_parent(page, element, contract));
            findings.extend(
                contract.children.filter(|_| !element.has_spread).and_then(|kind| children::check(page, index, kind)),
            );
        }
    }
}

fn unknown_member(page: &Page, element: &Element) -> Option<Finding> {
    let ((root, member), contracts) = (element.name.split_once('.')?, &page.profile.contracts);
    let members = contracts.of(page, root).into_iter().find_map(|contract| contract.members.as_ref())?;
    if members.iter().any(|known| known == member) {
        return None;
    }
    let finding =
        page.finding(element.name_span, format!("`{root}` has no {}", quoted(member))).label("the build stops here");
    let known = members.iter().map(|member| format!("{root}.{member}"));
    Some(finding.help(format!("write {}", alternatives(known))).judged(proof::judge(&contracts.newer_names, |()| true)))
}

fn without_parent(page: &Page, element: &Element, contract: &Contract) -> Option<Finding> {
    // The page that shows a partial may hold the parent.
    let parent = contract.parent.as_ref().filter(|_| !page.about.is_partial)?;
    let contracts = &page.profile.contracts;
    let may_be_parent = |outer: &Element| {
        !contracts.is_transparent(page, outer)
            || contracts.of(page, &outer.name).iter().any(|outer| outer.name == *parent)
    };
    if page.enclosing(element.parent).any(may_be_parent) {
        return None;
    }
    let finding = page.finding(element.name_span, format!("`<{}>` stands outside `<{parent}>`", element.name));
    Some(finding.label("the build stops here").help(format!("put `<{parent}>` around it")))
}
