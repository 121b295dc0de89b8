//! What a block of code looks like.

/// A language name, or `text` for a diagram.
pub fn language(code: &str) -> Option<&'static str> {
    const COMMANDS: [&str; 17] = [
        "$", "npm", "npx", "pnpm", "yarn", "bun", "deno", "git", "cd", "curl", "docker", "cargo", "pip", "brew",
        "mkdir", "sudo", "node",
    ];
    let first_line = code
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("# "))?;
    let first_word = first_line.split(' ').next()?;
    let has_markup = code.contains("</") || code.contains("/>");
    match first_word {
        _ if code.contains(['├', '└', '│']) || code.contains("|--") => Some("text"),
        _ if COMMANDS.contains(&first_word) => Some("sh"),
        "import" | "export" | "const" | "let" | "function" | "async" if code.contains(['{', '(', '"', '\'', ';']) => {
            Some(if has_markup { "tsx" } else { "ts" })
        }
        "@import" | "@tailwind" | "@media" | ":root" => Some("css"),
        _ if first_line.starts_with('<') && has_markup => Some(if code.contains("={") { "tsx" } else { "html" }),
        _ if first_line.starts_with(['.', '#']) && first_line.ends_with('{') => Some("css"),
        _ => None,
    }
}

pub fn is_json(code: &str) -> bool {
    code.trim_start().starts_with(['{', '['])
        && code.contains('"')
        && serde_json::from_str::<serde::de::IgnoredAny>(code).is_ok()
}
