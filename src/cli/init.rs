//! `docslint init`

use std::io::ErrorKind;
use std::path::Path;

use super::{Session, learn, print};
use crate::engine::{Cache, Project};
use crate::error::{Error, Result, describe};
use crate::frameworks::Name;
use crate::proof::Verdict;
use crate::site::model::{IdStyle, Model};
use crate::site::target::{AnchorState, Sought, Target};
use crate::site::{Site, SiteLink};
use crate::source::git::Repository;
use crate::source::{Disk, write};
use crate::text::counted;
use crate::{config, path, rules};

pub fn write_config(session: &Session, built: Option<&Path>) -> Result<()> {
    let output = built.map(|folder| super::built::read(session, folder)).transpose()?;
    let project = Project { built: output, ..session.project(session.disk_source())? };
    let folder = project.roots.first().map_or("", String::as_str);
    let file = path::join(folder, config::FILE_NAME);
    let sites = project.index(session.disk_source(), &mut Cache::default())?;
    super::built::require_fit(&sites, built)?;
    let shown = session.shown().show(&file);
    if built.is_some() && Disk::exists(&session.disk.locate(&file)) {
        return print_additions(session, &file, &sites);
    }
    let generated = match built {
        Some(_) => learn::generated(session, &file, Some(&template(folder, &project, &sites, &[])), &sites)?,
        None => sorted(sites.iter().flat_map(generated_patterns).collect()),
    };
    let text = template(folder, &project, &sites, &generated);
    create(&session.disk.locate(&file), &shown, &text, false, "edit it, or remove it first")?;
    let pages: usize = sites.iter().map(|site| site.pages().count()).sum();
    print(&format!("Wrote {shown} for {} in {}.\n", counted(pages, "page"), counted(sites.len(), "site")))
}

/// A configuration that is in place is the team's, so it is not rewritten.
fn print_additions(session: &Session, file: &str, built: &[Site]) -> Result<()> {
    let relative = |path: &str| relative(path::parent(file), path);
    let mut lines = match built {
        [site] if let Some(model) = site.inferred_model().filter(|model| !model.mounts.is_empty()) => {
            inferred_keys(site, model, &relative)
        }
        _ => Vec::new(),
    };
    let stated = (!lines.is_empty()).then(|| format!("[site]\n{}\n", lines.join("\n")));
    let generated = learn::generated(session, file, stated.as_deref(), built)?;
    lines.extend((!generated.is_empty()).then(|| generated_key(&generated)));
    let shown = session.shown().show(file);
    if lines.is_empty() {
        return print(&format!("{shown} already agrees with the build.\n"));
    }
    print(&format!(
        "# {shown} was left as it is. Add these under `[site]`, and keep what `generated` has:\n{}\n",
        lines.join("\n")
    ))
}

fn relative(folder: &str, path: &str) -> String {
    Some(path::relative(folder, path)).filter(|path| !path.is_empty()).unwrap_or_else(|| ".".to_owned())
}

fn sorted(mut patterns: Vec<String>) -> Vec<String> {
    patterns.sort();
    patterns.dedup();
    patterns
}

/// A long list has a line for each pattern.
fn generated_key(patterns: &[String]) -> String {
    let in_one_line = format!("generated = {}", list(patterns.iter().cloned()));
    if in_one_line.len() <= 120 {
        return in_one_line;
    }
    let lines: Vec<String> =
        patterns.iter().map(|pattern| format!("  {},", toml::Value::from(pattern.as_str()))).collect();
    format!("generated = [\n{}\n]", lines.join("\n"))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    toml::Value::Array(items.into_iter().map(toml::Value::String).collect()).to_string()
}

/// What is detected stays in comments, so that the file follows the site as it changes.
fn template(folder: &str, project: &Project, sites: &[Site], generated: &[String]) -> String {
    let relative = |path: &str| relative(folder, path);
    let mut lines = vec![
        "# Configuration for docslint. Every key is optional.".to_owned(),
        String::new(),
        "# exclude = [\"drafts/**\"]".to_owned(),
        String::new(),
        "[site]".to_owned(),
    ];
    if let ([site], [plan]) = (sites, &project.plans[..]) {
        let layout = site.layout();
        match site.inferred_model() {
            Some(model) => lines.extend(inferred_keys(site, model, &relative)),
            None => lines.extend(detected_keys(site, plan.framework, &relative)),
        }
        lines.extend(
            site.profile()
                .host
                .as_ref()
                .map(|host| format!("# url = {}", toml::Value::from(format!("https://{host}{}", layout.base)))),
        );
    } else {
        lines.extend(project.plans.iter().map(|plan| {
            format!("# Detected: {} in {}", plan.framework.key(), toml::Value::from(relative(&plan.folder)))
        }));
    }
    if generated.is_empty() {
        lines.extend(["# URLs that are made at build time:", "# generated = [\"/api/**\"]"].map(str::to_owned));
    } else {
        let comment = match project.built {
            Some(_) => "# The build makes these, and no source shows them.",
            None => "# Links point at these URLs, which have no pages. Remove any that the build does not make.",
        };
        lines.extend([comment.to_owned(), generated_key(generated)]);
    }
    let rules = [
        "",
        "[rules]",
        "# \"off\", \"warning\", \"error\", or a table of options. `docslint explain` lists the rules.",
        "# repeated-word = \"error\"",
        "",
    ];
    lines.extend(rules.map(str::to_owned));
    lines.join("\n")
}

fn detected_keys(site: &Site, framework: Name, relative: &dyn Fn(&str) -> String) -> Vec<String> {
    let layout = site.layout();
    let mut lines = vec![
        format!("framework = \"{}\"", framework.key()),
        "# These are detected. A key that you set replaces the detected value.".to_owned(),
        format!("# content = {}", list(layout.mounts.first().map(|mount| relative(&mount.folder)))),
    ];
    // A folder that the framework would use but that is not there is refused in a configuration.
    let public: Vec<String> =
        layout.public.iter().filter(|public| site.files.is_folder(public)).map(|public| relative(public)).collect();
    lines.extend((!public.is_empty()).then(|| format!("# public = {}", list(public))));
    lines
}

/// These are written out, so that a change to the links cannot change the model.
fn inferred_keys(site: &Site, model: &Model, relative: &dyn Fn(&str) -> String) -> Vec<String> {
    if model.mounts.is_empty() {
        let keys =
            ["# The links do not show where the pages are served. Say so here:", "# mounts = { \"docs\" = \"/docs\" }"];
        return keys.map(str::to_owned).into();
    }
    let mounts = model.mounts.iter().map(|(folder, url)| {
        format!("mounts.{} = {}", toml::Value::from(relative(folder)), toml::Value::from(url.as_str()))
    });
    let mut lines =
        vec!["framework = \"custom\"".to_owned(), "# These were inferred from the site's links.".to_owned()];
    lines.extend(mounts);
    lines.push(format!("public = {}", list(model.public.iter().map(|folder| relative(folder)))));
    lines.push(format!("url-rules = {}", serde_json::json!(model.url_rules)));
    // Stating a style that some anchors contradict would make errors of their warnings.
    let is_respelled = |link: SiteLink| matches!(&link.resolution.anchor, AnchorState::Missing(verdict) if is_settled_by(verdict, "site.ids"));
    let is_unsettled = model.ids == IdStyle::Github && site.links.all().any(is_respelled);
    lines.push(format!("{}ids = \"{}\"", if is_unsettled { "# " } else { "" }, model.ids.key()));
    lines
}

fn generated_patterns(site: &Site) -> Vec<String> {
    let under = |prefix: &str| format!("{}/**", globset::escape(prefix));
    let mut patterns: Vec<String> = rules::empty_prefixes(site).iter().map(|prefix| under(prefix)).collect();
    let has_stated_mounts = site.inferred_model().is_some_and(|model| !model.mounts.is_empty());
    for link in site.links.all() {
        let Target::Missing(Sought::Url(url), verdict) = &link.resolution.target else { continue };
        let prefix = site.routes.empty_prefix(url);
        // Under the stated model these would be errors.
        let is_outside =
            has_stated_mounts && ["site.mounts", "site.generated"].iter().any(|key| is_settled_by(verdict, key));
        if !url.starts_with('/') || link.link.may_be_text() || !is_outside {
            continue;
        }
        let is_section = !site.routes.has_below(prefix) && path::extension(prefix).is_empty();
        patterns.push(if is_section { under(prefix) } else { globset::escape(url) });
    }
    patterns
}

fn is_settled_by(verdict: &Verdict, key: &str) -> bool {
    verdict.reason().is_some_and(|reason| reason.setting == Some(key))
}

pub fn install_hook(session: &Session) -> Result<()> {
    let hooks = Repository::open(&session.disk, "docslint init --hook")?.hooks_folder()?;
    let project = session.project(session.disk_source())?;
    let script = hook_script(project.roots.first().map_or("", String::as_str));
    let file = hooks.join("pre-commit");
    let shown =
        session.disk.name_of(&file).map_or_else(|| file.display().to_string(), |name| session.shown().show(&name));
    // Husky writes the files in this folder anew at every install.
    let owner = if hooks.ends_with(".husky/_") { "`.husky/pre-commit`" } else { "it" };
    create(&file, &shown, &script, true, &format!("add the line `docslint --staged` to {owner}"))?;
    print(&format!("Wrote {shown}.\n"))
}

/// Git runs hooks at the repository's root. `site` is the folder to check, from there.
fn hook_script(site: &str) -> String {
    let mut lines = vec![
        "#!/bin/sh".to_owned(),
        "# Blocks a commit that newly breaks the docs. Written by `docslint init --hook`.".to_owned(),
    ];
    if site.is_empty() {
        lines.push(r#"PATH="$PWD/node_modules/.bin:$PATH""#.to_owned());
    } else {
        lines.extend([
            format!("site='{}'", site.replace('\'', r"'\''")),
            r#"PATH="$PWD/$site/node_modules/.bin:$PWD/node_modules/.bin:$PATH""#.to_owned(),
            "# Another branch, or a sparse checkout, may lack the folder.".to_owned(),
            r#"if [ -d "./$site" ]; then cd "./$site" || exit; fi"#.to_owned(),
        ]);
    }
    lines.push("exec docslint --staged\n".to_owned());
    lines.join("\n")
}

fn create(file: &Path, shown: &str, text: &str, is_executable: bool, if_taken: &str) -> Result<()> {
    write::create(file, text, is_executable).map_err(|error| match error.kind() {
        ErrorKind::AlreadyExists => {
            Error::new(format!("`{shown}` already exists, and was left as it is")).help(if_taken)
        }
        _ => Error::new(format!("cannot write `{shown}`: {}", describe(&error))),
    })
}
