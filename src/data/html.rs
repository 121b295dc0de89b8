//! The ids in a page of HTML, and where it sends the browser.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Token, Tokenizer};

#[derive(Default)]
pub struct Html {
    pub ids: Vec<String>,
    /// The URL in `<meta http-equiv="refresh">`.
    pub refresh: Option<String>,
    /// A script or a template may add ids.
    pub has_script: bool,
}

/// The tag that is being read.
#[derive(Default)]
struct Tag {
    name: Vec<u8>,
    attribute: Vec<u8>,
    is_refresh: bool,
    content: String,
}

pub fn read(text: &str) -> Html {
    let (mut html, mut tag) = (Html::default(), Tag::default());
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| {
        take(event, &mut tag, &mut html);
        None::<std::convert::Infallible>
    });
    // What stands in a script or a style is no markup.
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(text, emitter).finish();
    html.has_script |= text.contains("{%") || text.contains("{{");
    html
}

/// Text with its character references decoded.
pub fn decoded(text: &str) -> String {
    let tokens = Tokenizer::new(text).flatten();
    let strings = tokens.filter_map(|token| if let Token::String(string) = token { Some(string) } else { None });
    strings.map(|string| String::from_utf8_lossy(&string).into_owned()).collect()
}

fn take(event: CallbackEvent, tag: &mut Tag, html: &mut Html) {
    match event {
        CallbackEvent::OpenStartTag { name } => {
            name.clone_into(&mut tag.name);
            tag.is_refresh = false;
            html.has_script |= name == b"script";
        }
        CallbackEvent::AttributeName { name } => name.clone_into(&mut tag.attribute),
        CallbackEvent::AttributeValue { value } => match (&tag.name[..], &tag.attribute[..]) {
            (_, b"id") | (b"a", b"name") => html.ids.push(String::from_utf8_lossy(value).into_owned()),
            (b"meta", b"http-equiv") => tag.is_refresh = value.eq_ignore_ascii_case(b"refresh"),
            (b"meta", b"content") => tag.content = String::from_utf8_lossy(value).into_owned(),
            _ => {}
        },
        CallbackEvent::CloseStartTag { .. } if tag.is_refresh => {
            let target = tag.content.to_ascii_lowercase().find("url=").map(|at| &tag.content[at + 4..]);
            html.refresh = target.map(|url| url.trim().trim_matches(['\'', '"']).to_owned());
        }
        _ => {}
    }
}
