//! The facts about a site that reading one of its pages depends on.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::contract::Contracts;
use super::file::PageFile;
use super::languages::Highlighter;
use crate::parse::Syntax;
use crate::proof::{Opening, Reason};
use crate::shape::{Key, Reading, Shape};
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
    /// A page's file says which of these is its own.
    pub schemas: Vec<Schema>,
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
    /// Pages are rendered on a server, from where no function can reach an element.
    pub has_server_components: bool,
    pub contracts: Contracts,
    /// The syntax of other frameworks that surely shows as text.
    pub foreign_syntax: Vec<Foreign>,
    pub template: Template,
    /// The build takes a link to `localhost` for a dead one.
    pub checks_localhost: bool,
    /// The build has a check of anchors that knows fewer ids than the pages have.
    pub checks_anchors: bool,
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

/// What the frontmatter of some pages has to satisfy.
#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    pub shape: Shape,
    pub reading: Reading,
    /// What may add to the names that it lists.
    pub newer_names: Option<Opening>,
    /// Why a part of it is not checked.
    pub unread: Option<Reason>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Foreign {
    /// `$$`
    Math,
    /// `> [!NOTE]`
    Alerts,
    /// `:::note`
    Colons,
    /// `!!! note`, `=== "Tab"`, `{% hint %}` and `{{< shortcode >}}`, which no known framework has.
    Generators,
    /// `[[toc]]` and `<<< file`
    Snippets,
}

/// For pages that become Vue templates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    /// `{key=value}` at the end of a block gives it attributes.
    pub has_attributes: bool,
    pub openings: Vec<Opening<TemplateScope>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TemplateScope {
    Tags,
    Braces,
    Names,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Blog {
    pub mount: usize,
    pub authors: Authors,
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
    /// `1. ` and `[step]` leave a heading before its id is made.
    pub drops_step_numbers: bool,
    /// `[toc]` and the like are still in a heading when its id is made.
    pub has_tags_in_ids: bool,
    /// The major version of the framework, where ids changed between versions.
    pub generation: Option<u32>,
}

impl Schema {
    /// The keys at the top that have to be there.
    pub fn required(&self) -> impl Iterator<Item = &Key> {
        self.shape.record().into_iter().flat_map(|record| &record.keys).filter(|key| key.is_required)
    }
}

impl Profile {
    pub fn schema_of(&self, file: &PageFile) -> Option<&Schema> {
        self.schemas.get(file.schema?).filter(|_| !file.is_partial)
    }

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
