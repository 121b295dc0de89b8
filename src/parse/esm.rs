//! A page's `import` and `export` blocks, read as the MDX compiler reads them: JavaScript with JSX.

use markdown::mdast::Node;
use oxc_allocator::Allocator;
use oxc_ast::ast::{Declaration, ImportDeclarationSpecifier, Statement, StringLiteral};
use oxc_span::{GetSpan, SourceType};

use super::{ErrorKind, SyntaxError, span_of};
use crate::data::js;
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Esm {
    pub imports: Vec<EsmImport>,
    /// The names of exported variables.
    pub exports: Vec<String>,
    /// The variables, functions and classes that the exports declare.
    pub declared: Vec<String>,
}

#[derive(Debug)]
pub struct EsmImport {
    pub specifier: String,
    /// Without the quotes.
    pub span: Span,
    pub names: Vec<ImportedName>,
}

#[derive(Clone, Debug)]
pub struct ImportedName {
    pub local: String,
    /// What the module calls it: a name, `default`, or `*` for all.
    pub exported: String,
    pub span: Span,
}

pub fn read(text: &str, tree: &Node, errors: &mut Vec<SyntaxError>) -> Esm {
    let mut esm = Esm::default();
    let mut allocator = None;
    let mut declared = rustc_hash::FxHashSet::default();
    let mut blocks = Vec::new();
    add_blocks(tree, &mut blocks);
    for block in blocks {
        let allocator = allocator.get_or_insert_with(Allocator::default);
        let parsed = oxc_parser::Parser::new(allocator, &text[block], SourceType::mjs().with_jsx(true)).parse();
        // The Markdown parser reports some of the same faults, in vaguer words.
        errors.retain(|error| {
            !matches!(error.kind, ErrorKind::Other(_)) || !(block.start..=block.end).contains(&error.offset)
        });
        let mut fail = |offset: usize, kind: ErrorKind| {
            errors.push(SyntaxError { offset: (block.start + offset).min(block.end), kind })
        };
        if let Some(error) = parsed.errors.first() {
            fail(
                error.labels.iter().flatten().next().map_or(0, |label| label.offset()),
                ErrorKind::Esm(error.message.to_string()),
            );
            continue;
        }
        let import = |source: &StringLiteral, names| EsmImport {
            specifier: source.value.to_string(),
            span: Span::new(source.span.start as usize + 1, source.span.end as usize - 1).shifted(block.start),
            names,
        };
        for statement in &parsed.program.body {
            match statement {
                Statement::ImportDeclaration(declaration) => {
                    let locals = || declaration.specifiers.iter().flatten().map(|specifier| specifier.local());
                    for local in locals().filter(|local| !declared.insert(local.name.to_string())) {
                        fail(local.span.start as usize, ErrorKind::ImportedTwice(local.name.to_string()));
                    }
                    let names =
                        declaration.specifiers.iter().flatten().map(|specifier| imported_name(specifier, block));
                    esm.imports.push(import(&declaration.source, names.collect()));
                }
                Statement::ExportNamedDeclaration(export) => {
                    esm.declared.extend(export.declaration.iter().flat_map(js::declared_by));
                    esm.imports.extend(export.source.as_ref().map(|source| import(source, Vec::new())));
                    esm.exports.extend(export.specifiers.iter().map(|specifier| specifier.exported.name().to_string()));
                    if let Some(Declaration::VariableDeclaration(variables)) = &export.declaration {
                        esm.exports.extend(
                            variables
                                .declarations
                                .iter()
                                .filter_map(|variable| Some(variable.id.get_identifier_name()?.to_string())),
                        );
                    }
                }
                Statement::ExportAllDeclaration(export) => esm.imports.push(import(&export.source, Vec::new())),
                Statement::ExportDefaultDeclaration(_) => {}
                other => fail(
                    other.span().start as usize,
                    ErrorKind::Esm("only `import` and `export` may stand here".to_owned()),
                ),
            }
        }
    }
    esm
}

/// One at the left margin counts between a component's tags too.
fn add_blocks(parent: &Node, blocks: &mut Vec<Span>) {
    for node in parent.children().into_iter().flatten() {
        match node {
            Node::MdxjsEsm(_) => blocks.push(span_of(node)),
            Node::MdxJsxFlowElement(_) => add_blocks(node, blocks),
            _ => {}
        }
    }
}

fn imported_name(specifier: &ImportDeclarationSpecifier, block: Span) -> ImportedName {
    let exported = match specifier {
        ImportDeclarationSpecifier::ImportSpecifier(named) => named.imported.name().as_str(),
        ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => "default",
        ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => "*",
    };
    let span = Span::new(specifier.span().start as usize, specifier.span().end as usize).shifted(block.start);
    ImportedName { local: specifier.local().name.to_string(), exported: exported.to_owned(), span }
}
