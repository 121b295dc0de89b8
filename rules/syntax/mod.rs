//! What keeps a page from building.

mod broken_import;
mod components;
mod invalid_component;
mod invalid_template;
pub mod mdx_syntax;
mod non_utf8_file;
mod packages;
mod template;
mod unclosed_directive;
mod undefined_name;
mod unknown_directive;
mod unreadable_file;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        mdx_syntax::rule(),
        unreadable_file::rule(),
        non_utf8_file::rule(),
        unknown_directive::rule(),
        unclosed_directive::rule(),
        broken_import::rule(),
        undefined_name::rule(),
        invalid_component::rule(),
        invalid_template::rule(),
    ]
}
