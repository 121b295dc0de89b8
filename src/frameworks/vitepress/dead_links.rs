//! The build's own check for dead links, where it differs from what a reader finds.

use crate::data::Value;
use crate::frameworks::exceptions::Exceptions;
use crate::page::links::{Form, Link};
use crate::proof::{Opening, Reason, Verdict};
use crate::site::SitePage;
use crate::site::framework::Rejection;
use crate::site::lookup::Referrer;
use crate::site::routes::Routes;
use crate::site::target::Target;
use crate::text::quoted;
use crate::{path, url};

/// A link with any other ending is taken for one to a page.
const FILE_EXTENSIONS: &str = "3g2 3gp aac ai apng au avif bin bmp cer class conf crl css csv dll doc eps epub exe gif gz \
    ics ief jar jpe jpeg jpg js json jsonld m4a man mid midi mjs mov mp2 mp3 mp4 mpe mpeg mpg mpp oga ogg ogv ogx opus otf \
    p10 p7c p7m p7s pdf png ps qt roff rtf rtx ser svg t tif tiff tr ts tsv ttf txt vtt wav weba webm webp woff woff2 xhtml \
    xml yaml yml zip";

pub struct DeadLinks {
    exceptions: Exceptions,
    allows_localhost: bool,
    /// Only these extensions count as those of files. Another version, or the environment, may add more.
    has_known_extensions: bool,
}

impl DeadLinks {
    /// `ignored` is the setting `ignoreDeadLinks`.
    pub fn new(ignored: &Value, has_known_extensions: bool) -> Self {
        let exceptions = if ignored.is_list() {
            Exceptions::read("ignoreDeadLinks", ignored, Exceptions::exactly)
        } else {
            Exceptions::default()
        };
        Self { exceptions, allows_localhost: ignored.as_str() == Some("localhostLinks"), has_known_extensions }
    }

    pub fn exception(&self, routes: &Routes, link: &Link, referrer: Referrer) -> Verdict {
        if referrer.page.is_some_and(|page| page.about.path == referrer.file && has_attribute(link, page, &["target"]))
        {
            return Opening::makes((), Reason::without_setting("links that leave the router by their `target`"))
                .verdict();
        }
        if link.is_embed { Verdict::Proven } else { self.exceptions.judge(&as_checked(&link.url), routes) }
    }

    pub fn rejection(&self, link: &Link, page: &SitePage, target: &Target) -> Option<Rejection> {
        let parts = url::Parts::of(&link.url);
        let extension = path::extension(parts.path).to_lowercase();
        let is_file = || FILE_EXTENSIONS.split(' ').any(|known| known == extension);
        let (message, help) = match target {
            _ if !link.is_markdown() || link.is_embed => return None,
            Target::External if parts.origin.contains("//localhost:") && !self.allows_localhost && !is_file() => (
                format!("the build takes {} for a dead link", quoted(&link.url)),
                "put it in backticks, or set `ignoreDeadLinks: \"localhostLinks\"`".to_owned(),
            ),
            Target::File(file)
                if self.has_known_extensions
                    && parts.origin.is_empty()
                    && path::extension(file) != "html"
                    && !is_file() =>
            {
                (
                    format!("the build takes {} for a page, since it does not know that ending", quoted(parts.path)),
                    "write `{target=\"_self\"}` after the link".to_owned(),
                )
            }
            _ => return None,
        };
        let is_skipped =
            has_attribute(link, page, &["target", "download"]) || self.exceptions.may_have(&as_checked(&link.url));
        (!is_skipped).then_some(Rejection { message, help })
    }
}

/// The form in which the check compares a URL with the exceptions.
fn as_checked(link: &str) -> String {
    let parts = url::Parts::of(link);
    let bare = parts.path.strip_suffix(".html").or(parts.path.strip_suffix(".md")).unwrap_or(parts.path);
    let start = if parts.origin.is_empty() && !bare.starts_with(['/', '.']) { "./" } else { parts.origin };
    format!("{start}{bare}{}", if bare.ends_with('/') { "index" } else { "" })
}

/// As in `[text](url){target="_self"}`.
fn has_attribute(link: &Link, page: &SitePage, names: &[&str]) -> bool {
    let rest = page.text().get(link.span.end..).filter(|_| link.form == Form::Inline).unwrap_or_default();
    let after = rest.lines().next().and_then(|line| line.split_once([')', '>'])).map_or("", |(_, after)| after);
    let attributes = after.strip_prefix('{').and_then(|inside| inside.split_once('}'));
    attributes.is_some_and(|(attributes, _)| names.iter().any(|name| attributes.contains(name)))
}
