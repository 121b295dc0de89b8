//! The server of Next.js: `redirects()` and `rewrites()` in its config.

use crate::data::Value;
use crate::redirects::{Demands, Host, Precedence, Reading, Slash, Syntax};
use crate::site::layout::Layout;
use crate::site::scope::Scope;
use crate::url;

const HOST: Host = Host {
    syntax: Syntax::PathToRegexp,
    slash: Slash::Ignored,
    ignores_case: true,
    precedence: Precedence::Rule,
    default_status: 307,
};

/// `config` is the object that `next.config` exports. The layout has its base by now.
pub fn read_rules(config: &Value, layout: &mut Layout) {
    let is_off = |key: &str| config.get(key).is_absent() || config.get(key).as_bool() == Some(false);
    let host = Host {
        slash: if is_off("trailingSlash") && is_off("skipTrailingSlashRedirect") { Slash::Removed } else { HOST.slash },
        ignores_case: config.get("experimental").get("caseSensitiveRoutes").as_bool() != Some(true),
        ..HOST
    };
    let Layout { base, redirects, openings, .. } = layout;
    let locales: Vec<String> = config.get("i18n").get("locales").strings().map(|name| url::join(base, name)).collect();
    let demands = Demands { needs_permanent: true, ..Demands::default() };
    let before_pages = Reading { locales: &locales, demands, ..Reading::new(host, base) };
    let after_pages = Reading { host: Host { precedence: Precedence::Page, ..host }, ..before_pages };
    redirects.read(config.get("redirects"), before_pages);
    let rewrites = config.get("rewrites");
    redirects.read_rewrites(rewrites.get("beforeFiles"), before_pages);
    for list in [rewrites, rewrites.get("afterFiles"), rewrites.get("fallback")].iter().filter(|list| list.is_list()) {
        redirects.read_rewrites(list, after_pages);
    }
    let is_computed =
        |list: &Value| list.is_incomplete() || list.items().iter().any(|rule| rule.get("source").is_computed());
    if config.field("redirects").is_some_and(|field| is_computed(&field.value)) {
        openings.push(Scope::PagesUnder("/".to_owned()).may_redirect("`redirects` is computed"));
    }
}
