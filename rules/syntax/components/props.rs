//! A component's props against their shape.

use crate::data::yaml::Step;
use crate::data::{Data, Field, Value, js};
use crate::page::contract::Contract;
use crate::page::elements::{Attribute, Element, Prop};
use crate::shape::{self, Fault, Misfit, Reading};
use crate::{Finding, Page, proof};

pub fn check(page: &Page, element: &Element, contract: &Contract, findings: &mut Vec<Finding>) {
    if contract.props.is_none() && contract.shown_props.is_none() {
        return;
    }
    let field = |prop: &Attribute| {
        let key_place = page.file.place(prop.value_span);
        Field { key: prop.name.to_owned(), span: key_place.span, key_place, value: value_of(page, prop) }
    };
    let fields = element.attributes.iter().map(field).collect();
    let props = Value::new(Data::Map { fields, is_open: element.has_spread }, page.file.place(element.name_span));
    for (shape, stops_build) in [(&contract.props, true), (&contract.shown_props, false)] {
        for misfit in shape.iter().flat_map(|shape| shape::misfits(shape, &props, Reading::default(), &|_| true)) {
            let finding = report(page, element, &misfit);
            findings.push(if stops_build {
                finding.label("the build stops here")
            } else {
                finding.label("shows wrongly").warning()
            });
        }
    }
}

pub fn value_of(page: &Page, prop: &Attribute) -> Value {
    let place = page.file.place(prop.value_span);
    match &prop.value {
        Prop::Flag => Value::new(Data::Bool(true), place),
        Prop::Text(text) => Value::new(Data::String(text.to_string()), place),
        Prop::Expression(_) => js::literal(&place),
    }
}

fn report(page: &Page, element: &Element, misfit: &Misfit<Value>) -> Finding {
    let tag =
        if element.name.starts_with(':') { format!("`{}`", element.name) } else { format!("`<{}>`", element.name) };
    let subject = if misfit.steps.is_empty() { tag } else { format!("`{}` of {tag}", shape::describe(&misfit.steps)) };
    let finding = misfit.finding(misfit.place().unwrap_or_else(|| page.file.place(element.name_span)), &subject);
    let finding = match (&misfit.steps[..], &misfit.fault) {
        ([], Fault::Lacks(key)) => finding.help(format!("add `{}=…`", key.name)),
        ([Step::Key(name)], Fault::Not(shape::Shape::List(..))) => {
            finding.help(format!("write it like `{name}={{[\"first\", \"second\"]}}`"))
        }
        _ => finding,
    };
    finding.judged(proof::judge(&page.profile.contracts.newer_names, |()| misfit.is_unknown_name()))
}
