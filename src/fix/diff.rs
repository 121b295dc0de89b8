//! Changes as a unified diff.

use similar::TextDiff;

/// `from` and `to` are the file's names as they are to be shown.
pub fn unified(from: &str, to: &str, before: &str, after: &str) -> String {
    let diff = TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(before, after);
    diff.unified_diff().context_radius(3).header(&format!("a/{from}"), &format!("b/{to}")).to_string()
}
