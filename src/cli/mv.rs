//! `docslint mv`

use std::path::Path;

use super::{Session, note, print};
use crate::engine::Cache;
use crate::error::{Error, Result};
use crate::fix::{Change, diff};
use crate::mv::{self, MovePlan};
use crate::path;
use crate::report::Paths;
use crate::source::{Disk, Files, write};
use crate::text::{Place, counted};

pub fn run(session: &Session, destination: &Path, is_preview: bool) -> Result<()> {
    let source = session.disk_source();
    let name = |path: &Path| {
        session.disk.name_of(path).ok_or_else(|| Error::new(format!("`{}` is outside the repository", path.display())))
    };
    let from = name(session.paths.first().unwrap_or(&session.working_folder))?;
    let mut to = name(&Disk::absolute(&session.working_folder, destination))?;
    let files = Files::new(source.clone(), "");
    if files.is_folder(&to)
        || (destination.to_string_lossy().ends_with(std::path::is_separator) && !files.is_folder(&from))
    {
        to = path::join(&to, path::name(&from));
    }
    let plan = mv::plan(&session.project(source.clone())?, source, &mut Cache::default(), &from, &to)?;
    let shown = session.shown();
    refuse_new_errors(&plan, shown)?;
    let after_move = |file: &str| {
        shown.show(&path::below(file, &from).map_or_else(|| file.to_owned(), |rest| path::join(&to, rest)))
    };
    for file in plan.changes.keys() {
        write::destination(&session.disk, file, &plan.site_folders)
            .map_err(|reason| Error::new(format!("cannot rewrite `{}`: {reason}", shown.show(file))))?;
    }
    if is_preview {
        let diffs = plan.changes.iter().map(|(file, change)| {
            diff::unified(&shown.show(file), &after_move(file), change.before.text(), &change.after)
        });
        print(&diffs.collect::<String>())?;
    } else {
        // A file that is reached by two paths is rewritten once.
        let mut seen = rustc_hash::FxHashSet::default();
        let changes = plan.changes.values().filter(|change| seen.insert(session.disk.real_name(&change.before.path)));
        let replacements: Vec<_> = changes.filter_map(Change::replacement).collect();
        write::replace_and_move(&session.disk, &replacements, &from, &to, &plan.site_folders)
            .map_err(|failure| Error::new(failure).help("nothing was moved"))?;
    }
    let (moved, rewrote, added) =
        if is_preview { ("Would move", "rewrite", "add") } else { ("Moved", "rewrote", "added") };
    let redirects = if plan.redirects_added > 0 {
        format!(", and {added} {}", counted(plan.redirects_added, "redirect"))
    } else {
        String::new()
    };
    let summary = format!(
        "{moved} {} to {}, {rewrote} {}{redirects}.",
        shown.show(&from),
        shown.show(&to),
        counted(plan.changes.len(), "file")
    );
    let mut lines = vec![summary];
    lines
        .extend(plan.lacks_redirects.then(|| {
            "The site has no redirect file, so links from other sites to the old URLs will break.".to_owned()
        }));
    lines.extend((!plan.generated.is_empty()).then(|| "Generated, so change their sources too:".to_owned()));
    lines.extend(plan.generated.iter().map(|file| format!("  {}", after_move(file))));
    lines.extend((!plan.left.is_empty()).then(|| "Not rewritten:".to_owned()));
    lines.extend(
        plan.left.iter().map(|(place, why)| format!("  {}: {why}", position(&after_move(place.path()), place))),
    );
    if is_preview {
        lines.iter().for_each(|line| note(line));
        return Ok(());
    }
    print(&(lines.join("\n") + "\n"))
}

fn position(shown_path: &str, place: &Place) -> String {
    let (line, column) = place.file.position(place.span.start);
    format!("{shown_path}:{line}:{column}")
}

fn refuse_new_errors(plan: &MovePlan, shown: Paths) -> Result<()> {
    let Some(first) = plan.new_errors.first() else { return Ok(()) };
    for error in plan.new_errors.iter().skip(1).take(20) {
        note(&format!("{}: {}", position(&shown.show(error.path()), &error.place), error.message));
    }
    let message =
        format!("this move would add {}, such as: {}", counted(plan.new_errors.len(), "error"), first.message);
    Err(Error::at(first.place.clone(), message).help("nothing was changed; mend the cause, then move again"))
}
