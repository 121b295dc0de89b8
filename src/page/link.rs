//! One link, as it is written.

use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Link {
    /// With escapes and character references decoded.
    pub url: Box<str>,
    pub span: Span,
    pub form: Form,
    /// An image or other embedded file, not something to follow.
    pub is_embed: bool,
}

/// How a link is written. Frameworks rewrite some forms and not others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Inline,
    Definition,
    /// An attribute of an HTML element.
    Attribute,
    /// A prop of the component whose tag starts at this offset.
    Prop(u32),
    /// Any other string in the tag at this offset that looks like a path. `is_likely`: its key or its ending says so too.
    Guess {
        tag: u32,
        is_likely: bool,
    },
    /// In frontmatter, navigation or a config file.
    Data,
}

impl Link {
    /// Whether nothing but its shape makes it a link.
    pub fn may_be_text(&self) -> bool {
        matches!(self.form, Form::Guess { is_likely: false, .. })
    }

    pub fn is_markdown(&self) -> bool {
        matches!(self.form, Form::Inline | Form::Definition)
    }
}
