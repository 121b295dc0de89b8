//! The paths that a site's scripts speak of. A file that git ignores is the build's only if something writes there.

use rustc_hash::FxHashSet;

use super::build_steps;
use super::plugins::SiteCode;
use crate::path;
use crate::source::Files;

const MOST_FILES: usize = 80;
/// Scripts may be in any language, so these are sought in their text.
const WRITING: [&str; 10] = [
    "writeFile",
    "outputFile",
    "WriteStream",
    "write_text",
    ".write(",
    "copy",
    "cpSync",
    "mkdir",
    "makedirs",
    "\"out\"",
];

/// The names in those paths, alone and in pairs such as `content/api`.
pub fn names(files: &Files, site: &str, code: &SiteCode) -> FxHashSet<String> {
    let (mut names, mut scripts) = (FxHashSet::default(), Vec::new());
    for folder in path::ancestors(site).take_while(|folder| path::is_within(folder, files.top())) {
        for command in build_steps::scripts(files, folder) {
            add_shell_words(&command, &mut names);
            let named = command.split([' ', '"', '\'']).filter(|word| !path::extension(word).is_empty());
            scripts.extend(named.map(|word| path::join(folder, word)).filter(|file| files.is_file(file)));
        }
    }
    let is_test = |file: &String| file.contains(".test.") || file.contains(".spec.");
    scripts.extend(files.walk(&path::join(site, "scripts")).into_iter().filter(|file| !is_test(file)));
    let for_typedoc = files.names(site).into_iter().filter(|name| name.starts_with("typedoc"));
    scripts.extend(for_typedoc.map(|name| path::join(site, &name)));
    scripts.extend(code.modules().iter().map(|module| module.path.clone()));
    for script in
        scripts.iter().filter(|file| files.is_file(file)).take(MOST_FILES).filter_map(|file| files.read(file).ok())
    {
        if path::extension(&script.path) == "sh" {
            add_shell_words(script.text(), &mut names);
        } else if path::name(&script.path).starts_with("typedoc")
            || WRITING.iter().any(|sign| script.text().contains(sign))
        {
            let quoted = script.text().split(['"', '\'', '`']).filter(|piece| !piece.contains([' ', '\n', ':']));
            quoted.for_each(|piece| add_path(piece, &mut names));
        }
    }
    for call in code.calls() {
        let outputs = call.options.fields().iter().filter(|option| option.key.starts_with("out"));
        outputs.filter_map(|option| option.value.as_str()).for_each(|output| add_path(output, &mut names));
    }
    names
}

fn add_shell_words(commands: &str, names: &mut FxHashSet<String>) {
    commands
        .split([' ', '\n', '"', '\'', '='])
        .filter(|word| word.contains(['/', '.']))
        .for_each(|word| add_path(word, names));
}

fn add_path(written: &str, names: &mut FxHashSet<String>) {
    let steps: Vec<&str> = written.split('/').map(path::stem).filter(|step| !step.is_empty()).collect();
    names.extend(steps.iter().map(|step| (*step).to_owned()).chain(steps.windows(2).map(|pair| pair.join("/"))));
}
