//! Every count that a verdict depends on. Each counts links that resolve, or pages, and none counts misses.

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
