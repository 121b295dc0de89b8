//! What a site's own component does with the link that it is given.

use super::Site;
use super::doubt::Reason;
use super::resolve::Target;
use crate::data::js;
use crate::page::links::{Form, Link};
use crate::{path, url};

impl Site {
    /// Where a prop leads, if its component puts something before it.
    pub(super) fn behind_component(&self, link: &Link, file: &str) -> Option<Target> {
        let (Form::Prop(tag), page) = (link.form, self.page(self.page_id(file)?)) else { return None };
        let mut imports = page.facts.body.imports.iter().zip(self.imports_of(page));
        let (_, imported) = imports.find(|(import, _)| import.used_at.contains(&(tag as usize)))?;
        let prefixes = self.link_prefixes(imported.file()?);
        let prefix = prefixes.first()?;
        if url::Parts::of(prefix).origin.is_empty() {
            return Some(Target::Unchecked(Reason::settled("props that a component turns into another URL")));
        }
        Some(Target::External)
    }

    fn link_prefixes(&self, component: &str) -> Vec<String> {
        let mut known = self.prefixes_by_component.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let read = || {
            let survey = path::is_script(component).then(|| js::survey(&self.files, component).ok()).flatten();
            survey.map(|survey| survey.link_prefixes).unwrap_or_default()
        };
        known.entry(component.to_owned()).or_insert_with(read).clone()
    }
}
