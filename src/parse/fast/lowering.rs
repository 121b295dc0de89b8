//! The fast parser's tree as `mdast`.

use std::cell::OnceCell;

use markdown::mdast::{self, AttributeContent, AttributeValue, Node};
use markdown::unist::Position;
use satteri_arena::StringRef;
use satteri_ast::mdast::{self as codec, MdastNodeType as Type};
use satteri_pulldown_cmark::document::SourceDocument;

use crate::parse::{CONTAINER_DIRECTIVE, Refusal, effort};
use crate::{limits, text};

pub fn lower(document: &SourceDocument, text: &str) -> Result<Node, Refusal> {
    let lowering = Lowering { document, text, too_deep_at: OnceCell::new() };
    let tree = lowering.node(0, 0);
    lowering.too_deep_at.into_inner().map_or(Ok(tree), |offset| Err(effort::too_deep(offset)))
}

struct Lowering<'a> {
    document: &'a SourceDocument<'a>,
    text: &'a str,
    /// Where the tree was first cut off. With a `Result`, each of its large nodes would be moved once more.
    too_deep_at: OnceCell<usize>,
}

impl Lowering<'_> {
    fn string(&self, reference: StringRef) -> String {
        self.document.get_str(reference).to_owned()
    }

    fn optional(&self, reference: StringRef) -> Option<String> {
        (!reference.is_empty()).then(|| self.string(reference))
    }

    fn node(&self, id: u32, depth: usize) -> Node {
        let node = self.document.get_node(id);
        let span = text::Span::new(node.start_offset as usize, node.end_offset as usize).clamped(self.text);
        let mut ids = self.document.get_children(id);
        if depth > limits::TREE_DEPTH {
            self.too_deep_at.get_or_init(|| span.start);
            ids = &[];
        }
        let children = ids.iter().map(|&child| self.node(child, depth + 1)).collect();
        let position = Position::new(0, 0, span.start, 0, 0, span.end);
        self.build(Type::from_u8(node.node_type), self.document.get_type_data(id), children, Some(position))
    }

    fn build(&self, kind: Option<Type>, data: &[u8], children: Vec<Node>, position: Option<Position>) -> Node {
        macro_rules! node {
            ($kind:ident { $($fields:tt)* }) => { Node::$kind(mdast::$kind { position, $($fields)* }) };
        }
        let value = || self.string(codec::decode_string_ref_data(data));
        match kind.unwrap_or(Type::Paragraph) {
            Type::Root => node!(Root { children }),
            Type::Text => node!(Text { value: value() }),
            Type::InlineCode => node!(InlineCode { value: value() }),
            Type::Html => node!(Html { value: value() }),
            Type::Yaml => node!(Yaml { value: value() }),
            Type::Toml => node!(Toml { value: value() }),
            Type::Heading => node!(Heading { children, depth: codec::decode_heading_data(data).depth }),
            Type::ThematicBreak => node!(ThematicBreak {}),
            Type::Break => node!(Break {}),
            Type::Blockquote => node!(Blockquote { children }),
            Type::Emphasis => node!(Emphasis { children }),
            Type::Strong => node!(Strong { children }),
            Type::Delete => node!(Delete { children }),
            Type::TableRow => node!(TableRow { children }),
            Type::TableCell => node!(TableCell { children }),
            Type::Table => node!(Table {
                children,
                align: codec::decode_table_alignments(data).into_iter().map(alignment).collect()
            }),
            Type::List => {
                let list = codec::decode_list_data(data);
                node!(List {
                    children,
                    ordered: list.ordered,
                    start: list.ordered.then_some(list.start),
                    spread: list.spread
                })
            }
            Type::ListItem => {
                let item = codec::decode_list_item_data(data);
                node!(ListItem {
                    children,
                    spread: item.spread,
                    checked: (item.checked < 2).then_some(item.checked == 1)
                })
            }
            Type::Code => {
                let code = codec::decode_code_data(data);
                node!(Code {
                    value: self.string(code.value),
                    lang: self.optional(code.lang),
                    meta: self.optional(code.meta)
                })
            }
            Type::Math => {
                let math = codec::decode_math_data(data);
                node!(Math { value: self.string(math.value), meta: self.optional(math.meta) })
            }
            Type::InlineMath => node!(InlineMath { value: self.string(codec::decode_math_data(data).value) }),
            Type::Link => {
                let link = codec::decode_link_data(data);
                node!(Link { children, url: self.string(link.url), title: self.optional(link.title) })
            }
            Type::Image => {
                let image = codec::decode_image_data(data);
                node!(Image {
                    alt: self.string(image.alt),
                    url: self.string(image.url),
                    title: self.optional(image.title)
                })
            }
            Type::Definition => {
                let codec::DefinitionData { url, title, identifier, label } = codec::decode_definition_data(data);
                node!(Definition {
                    url: self.string(url),
                    title: self.optional(title),
                    identifier: self.string(identifier),
                    label: self.optional(label)
                })
            }
            Type::LinkReference => {
                let (identifier, label, reference_kind) = self.reference(data);
                node!(LinkReference { children, identifier, label, reference_kind })
            }
            Type::ImageReference => {
                let (identifier, label, reference_kind) = self.reference(data);
                node!(ImageReference {
                    alt: self.string(codec::decode_image_reference_alt(data)),
                    identifier,
                    label,
                    reference_kind
                })
            }
            Type::FootnoteReference => {
                let (identifier, label, _) = self.reference(data);
                node!(FootnoteReference { identifier, label })
            }
            Type::FootnoteDefinition => {
                let note = codec::decode_footnote_definition_data(data);
                node!(FootnoteDefinition {
                    children,
                    identifier: self.string(note.identifier),
                    label: self.optional(note.label)
                })
            }
            Type::MdxjsEsm => node!(MdxjsEsm { value: value(), stops: Vec::new() }),
            Type::MdxFlowExpression => node!(MdxFlowExpression { value: value(), stops: Vec::new() }),
            Type::MdxTextExpression => node!(MdxTextExpression { value: value(), stops: Vec::new() }),
            Type::MdxJsxFlowElement => {
                node!(MdxJsxFlowElement { children, name: self.element_name(data), attributes: self.attributes(data) })
            }
            Type::MdxJsxTextElement => {
                node!(MdxJsxTextElement { children, name: self.element_name(data), attributes: self.attributes(data) })
            }
            Type::ContainerDirective => node!(MdxJsxFlowElement {
                children,
                name: self.directive_name(CONTAINER_DIRECTIVE, data),
                attributes: self.directive_attributes(data)
            }),
            Type::LeafDirective => node!(MdxJsxFlowElement {
                children,
                name: self.directive_name("::", data),
                attributes: self.directive_attributes(data)
            }),
            Type::TextDirective => node!(MdxJsxTextElement {
                children,
                name: self.directive_name(":", data),
                attributes: self.directive_attributes(data)
            }),
            // The other kinds belong to extensions that are never switched on.
            _ => node!(Paragraph { children }),
        }
    }

    fn reference(&self, data: &[u8]) -> (String, Option<String>, mdast::ReferenceKind) {
        let reference = codec::decode_reference_data(data);
        let kind = match reference.reference_kind {
            0 => mdast::ReferenceKind::Shortcut,
            1 => mdast::ReferenceKind::Collapsed,
            _ => mdast::ReferenceKind::Full,
        };
        (self.string(reference.identifier), self.optional(reference.label), kind)
    }

    fn element_name(&self, data: &[u8]) -> Option<String> {
        self.optional(codec::decode_mdx_jsx_element_name(data))
    }

    fn attributes(&self, data: &[u8]) -> Vec<AttributeContent> {
        let attribute = |index| {
            let (kind, name, value) = codec::decode_mdx_jsx_attr(data, index);
            let value = match kind {
                codec::MDX_ATTR_SPREAD => {
                    return AttributeContent::Expression(mdast::MdxJsxExpressionAttribute {
                        value: self.string(value),
                        stops: Vec::new(),
                    });
                }
                codec::MDX_ATTR_LITERAL_PROP => Some(AttributeValue::Literal(self.string(value))),
                codec::MDX_ATTR_EXPRESSION_PROP => Some(AttributeValue::Expression(mdast::AttributeValueExpression {
                    value: self.string(value),
                    stops: Vec::new(),
                })),
                _ => None,
            };
            AttributeContent::Property(mdast::MdxJsxAttribute { name: self.string(name), value })
        };
        (0..codec::decode_mdx_jsx_attr_count(data)).map(attribute).collect()
    }

    fn directive_name(&self, colons: &str, data: &[u8]) -> Option<String> {
        Some([colons, self.document.get_str(codec::decode_directive_name(data))].concat())
    }

    fn directive_attributes(&self, data: &[u8]) -> Vec<AttributeContent> {
        let attribute = |index| {
            let (name, value) = codec::decode_directive_attr(data, index);
            AttributeContent::Property(mdast::MdxJsxAttribute {
                name: self.string(name),
                value: Some(AttributeValue::Literal(self.string(value))),
            })
        };
        (0..codec::decode_directive_attr_count(data)).map(attribute).collect()
    }
}

fn alignment(align: codec::ColumnAlign) -> mdast::AlignKind {
    match align {
        codec::ColumnAlign::None => mdast::AlignKind::None,
        codec::ColumnAlign::Left => mdast::AlignKind::Left,
        codec::ColumnAlign::Right => mdast::AlignKind::Right,
        codec::ColumnAlign::Center => mdast::AlignKind::Center,
    }
}
