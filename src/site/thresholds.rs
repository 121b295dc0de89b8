//! Every figure that a verdict or a safe fix depends on. None counts misses.

/// The distinct links that must resolve under a reading of the site before it is taken. Fewer may be chance.
pub const ENOUGH_LINKS: usize = 5;
/// The same where nothing else shows that the repository is a site. On GitHub a few such links are just mistakes.
pub const ENOUGH_WITHOUT_GENERATOR: usize = 10;
/// The same for a further folder or a renamed one, once the site is known to be one.
pub const ENOUGH_FOR_SECTION: usize = 3;
/// The same for a style of ids. One anchor may be an author's guess.
pub const ENOUGH_ANCHORS: usize = 2;
/// A reading has to gain this many links for each that it loses. Every site has some that were written wrongly.
pub const MARGIN: usize = 4;
/// The same for the folder that relative links show to be the content. A README beside it may have a few such links.
pub const WIDE_MARGIN: usize = 9;
/// A build is the site's if it has this many of its pages, or half of them. It may be of one locale or version only.
pub const ENOUGH_BUILT_PAGES: usize = 5;
/// The share of its phrases that a text must keep to count as moved. It is what git asks of a renamed file.
pub const ENOUGH_LIKENESS: f32 = 0.5;
/// How much more alike than any other pair the two must be. Pages that were made from one template are all alike.
pub const CLEAR_LEAD: f32 = 0.2;
