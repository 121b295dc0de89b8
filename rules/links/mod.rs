//! Links, anchors, assets, redirects and routes.

mod absolute_self_link;
mod broken_anchor;
pub mod broken_link;
pub mod broken_redirect;
mod duplicate_route;
mod guess;
mod malformed;
mod missing_asset;
mod missing_redirect;
mod redirected_link;
mod rejected;
mod repair;
mod trailing_slash;
mod undefined_reference;
mod unused_definition;

pub fn rules() -> Vec<crate::Rule> {
    vec![
        broken_link::rule(),
        broken_anchor::rule(),
        missing_asset::rule(),
        undefined_reference::rule(),
        unused_definition::rule(),
        redirected_link::rule(),
        absolute_self_link::rule(),
        broken_redirect::rule(),
        missing_redirect::rule(),
        duplicate_route::rule(),
    ]
}
