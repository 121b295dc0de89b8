//! The facts about a site that reading one of its pages depends on.

use std::collections::BTreeSet;

use super::languages::Highlighter;
use crate::parse::Syntax;
use crate::proof::Opening;
use crate::{path, url};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Profile {
    /// The root of the project.
    pub top: String,
    /// The site's host name.
    pub host: Option<String>,
    /// A scheme that stands for the site itself, with its `//`.
    pub local_scheme: Option<&'static str>,
    /// `mdx` says whether `.md` files are MDX too.
    pub syntax: Syntax,
    /// `.md` files go through a Markdown parser that is not known, and may not follow GitHub's rules.
    pub has_unknown_markdown: bool,
    /// Any two `$` in a paragraph make a formula. With `syntax.math` alone, they only may.
    pub has_dollar_math: bool,
    /// A `:::` line that `remark-directive` does not take, such as `::: tip`, surely shows as text.
    pub has_strict_directives: bool,
    /// The `:::name` blocks that the site can show. `None` if they are not known.
    pub directives: Option<Vec<String>>,
    /// The code that may add to those: these names, or any.
    pub directive_openings: Vec<Opening<Option<BTreeSet<String>>>>,
    /// `{% tag key="value" %}`, as in Markdoc.
    pub has_template_tags: bool,
    /// Components that give out ids of their own, by their names.
    pub id_makers: &'static [(&'static str, Makes)],
    /// `:name` in running text, `::name` and `> [!NAME]` become such blocks too.
    pub shows_every_directive: bool,
    pub required_keys: &'static [&'static str],
    /// Dotted paths in frontmatter, and what may stand there.
    pub key_shapes: &'static [(&'static str, Shape)],
    /// A number is not accepted as a string, nor an empty value as an absent one.
    pub has_strict_keys: bool,
    /// Dotted paths in frontmatter that hold links.
    pub link_keys: &'static [&'static str],
    /// Dotted paths in frontmatter that hold an image to be bundled.
    pub image_keys: &'static [&'static str],
    pub blogs: Vec<Blog>,
    /// Components that drop their `id` prop.
    pub ignores_id_on: &'static [&'static str],
    /// Anchors that every page has.
    pub built_in_anchors: &'static [&'static str],
    /// Attributes follow the rules of JSX, so `style` takes an object.
    pub has_jsx_attributes: bool,
    pub contracts: Vec<Contract>,
    pub headings: HeadingStyle,
    pub highlighter: Highlighter,
    /// The folder, from the site's, at which an include such as `@/file` starts.
    pub include_root: String,
    /// The build stops at a language that the highlighter lacks.
    pub rejects_unknown_languages: bool,
    /// The fence option that gives a block its title. Empty if there is none.
    pub title_option: &'static str,
    /// A fence's leftover words are its title.
    pub has_bare_titles: bool,
    /// The words in the names of the project and its dependencies, in lower case.
    pub own_names: Vec<String>,
}

/// Which ids a well-known component gives out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Makes {
    AnyId,
    /// Names from source code.
    CodeNames,
    /// Those of the Markdown that it is given.
    Markdown,
}

/// What the frontmatter of one mount's posts has to satisfy, besides the site's own keys.
#[derive(Clone, Debug, PartialEq)]
pub struct Blog {
    pub mount: usize,
    pub key_shapes: &'static [(&'static str, Shape)],
    pub authors: Option<Authors>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Authors {
    /// From the site's folder.
    pub file: String,
    pub keys: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HeadingStyle {
    pub keeps_case: bool,
    /// `--` becomes a dash before the id is made.
    pub has_smart_dashes: bool,
    /// The major version of the framework, where ids changed between versions.
    pub generation: Option<u32>,
}

/// What one of a framework's own components stops the build without.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contract {
    pub module: &'static str,
    pub export: &'static str,
    pub demand: Demand,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Demand {
    OneList {
        is_ordered: bool,
    },
    Prop(&'static str),
    /// If the prop is given, it has one of these values.
    OneOf(&'static str, &'static [&'static str]),
    /// Its children have distinct `value`s, and `defaultValue` is one of them.
    TabValues,
}

/// The type of a frontmatter value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Text,
    Flag,
    Number,
    List,
    Map,
    Null,
    /// Anything that JavaScript reads as a date.
    Date,
    /// YAML's own date, which has no quotes.
    Timestamp,
    Word(&'static [&'static str]),
    Either(&'static [Shape]),
}

impl Profile {
    pub fn syntax_of(&self, file: &str) -> Syntax {
        Syntax { mdx: self.syntax.mdx || path::extension(file) == "mdx", ..self.syntax }
    }

    pub fn is_own_origin(&self, link: url::Parts) -> bool {
        let is_web = link.origin.starts_with("http") || link.origin.starts_with("//");
        is_web && self.host.as_deref().is_some_and(|host| host.eq_ignore_ascii_case(link.host()))
    }

    pub fn may_be_internal(&self, link: url::Parts) -> bool {
        link.origin.is_empty() || self.local_scheme == Some(link.origin) || self.is_own_origin(link)
    }
}
