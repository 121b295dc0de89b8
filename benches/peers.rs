//! Times docslint beside rumdl and lychee, where those are installed. `docs/performance.md` has the method.
//!
//! ```sh
//! cargo bench --bench peers -- path/to/site   # a site of your own
//! cargo bench --bench peers -- 2000           # a generated site of that many pages
//! ```

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// `DOCSLINT_BINARY` names another build to time, by its full path.
const DOCSLINT: &str = match option_env!("DOCSLINT_BINARY") {
    Some(other) => other,
    None => env!("CARGO_BIN_EXE_docslint"),
};
const ROUNDS: usize = 9;
/// GNU time, which reports peak memory.
const TIME: &str = "/usr/bin/time";

struct Contender {
    name: &'static str,
    command: Vec<String>,
    /// The exit status that means "found faults".
    found_faults: i32,
    seconds: Vec<f64>,
    mebibytes: Vec<f64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let subject = std::env::args().skip(1).find(|argument| argument != "--bench").unwrap_or_else(|| "2000".to_owned());
    let scratch = tempfile::tempdir()?;
    let site = match subject.parse() {
        Ok(pages) => generate(scratch.path(), pages)?,
        Err(_) => fs::canonicalize(&subject)?,
    };
    let content = content_folder(&site)?.display().to_string();
    let lychee = [
        "lychee",
        "--offline",
        "--include-fragments",
        "--no-progress",
        "--root-dir",
        &content,
        "--fallback-extensions",
        "mdx,md",
        "--index-files",
        "index.mdx,index.md",
        &content,
    ];
    let mut contenders = vec![
        Contender::new("docslint", &[DOCSLINT, "--format", "short"], 1),
        Contender::new("rumdl", &["rumdl", "check", "--no-cache", "--no-config", &content], 1),
        Contender::new("lychee", &lychee, 2),
    ];
    contenders.retain(|contender| {
        succeeds(&[&contender.command[0], "--version"]) || {
            println!("{} is not installed", contender.name);
            false
        }
    });
    // Taking turns spreads any drift of the machine over all of them. The first round warms the caches.
    let has_time = succeeds(&[TIME, "-f", "%M", "true"]);
    for _ in 0..=ROUNDS {
        contenders.iter_mut().try_for_each(|contender| contender.run(&site, has_time))?;
    }
    let ours = median(&contenders[0].seconds);
    for Contender { name, seconds, mebibytes, .. } in &contenders {
        let memory = if has_time { format!("{:5.0} MiB", median(mebibytes)) } else { String::new() };
        println!("{name:10}{:8.3} s {:6.1}x {memory}", median(seconds), median(seconds) / ours);
    }
    Ok(())
}

impl Contender {
    fn new(name: &'static str, command: &[&str], found_faults: i32) -> Self {
        Self {
            name,
            command: command.iter().map(|word| (*word).to_owned()).collect(),
            found_faults,
            seconds: Vec::new(),
            mebibytes: Vec::new(),
        }
    }

    fn run(&mut self, site: &Path, has_time: bool) -> Result<(), Box<dyn Error>> {
        let mut words =
            [TIME, "-f", "\n%M"].into_iter().filter(|_| has_time).chain(self.command.iter().map(String::as_str));
        let mut command = Command::new(words.next().ok_or("no command")?);
        let start = Instant::now();
        let output = command.args(words).current_dir(site).stdout(Stdio::null()).output()?;
        self.seconds.push(start.elapsed().as_secs_f64());
        let messages = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() && output.status.code() != Some(self.found_faults) {
            return Err(format!("{} failed: {messages}", self.name).into());
        }
        self.mebibytes.extend(
            messages.lines().last().and_then(|line| line.parse::<f64>().ok()).map(|kibibytes| kibibytes / 1024.0),
        );
        Ok(())
    }
}

fn succeeds(command: &[&str]) -> bool {
    Command::new(command[0]).args(&command[1..]).output().is_ok_and(|output| output.status.success())
}

fn median(with_warm_up: &[f64]) -> f64 {
    let mut values = with_warm_up[1..].to_vec();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The folder that holds all of the site's pages, so that the peers read the same ones.
fn content_folder(site: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let routes = String::from_utf8(Command::new(DOCSLINT).arg("routes").current_dir(site).output()?.stdout)?;
    let files = routes
        .lines()
        .filter_map(|line| Some(line.split_once('\t')?.1))
        .filter(|file| file.ends_with(".md") || file.ends_with(".mdx"));
    let pages = files.map(|file| fs::canonicalize(site.join(file))).collect::<Result<Vec<_>, _>>()?;
    let shared = pages
        .first()
        .and_then(|first| first.ancestors().skip(1).find(|folder| pages.iter().all(|page| page.starts_with(folder))));
    Ok(shared.ok_or("the site has no pages")?.to_owned())
}

/// A SolidBase site at its most costly: every page has a broken link, and all share one paragraph.
fn generate(root: &Path, pages: usize) -> std::io::Result<PathBuf> {
    fs::write(root.join("package.json"), r#"{"dependencies": {"@kobalte/solidbase": "*"}}"#)?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut paragraph = |words: usize| {
        let word = |_| std::iter::repeat_with(|| random.lowercase()).take(6).collect::<String>();
        (0..words).map(word).collect::<Vec<_>>().join(" ")
    };
    let (shared, url) = (paragraph(40), |number: usize| format!("/part-{}/topic-{number}", number / 40));
    for number in 0..pages {
        let links =
            format!("See [the next topic]({}#setup) and [an old one]({}x).", url((number + 1) % pages), url(number));
        let (intro, rest) = (paragraph(120), paragraph(120));
        let code = format!("```ts title=\"topic.ts\"\nexport const topic = {number};\n```");
        let page = format!(
            "---\ntitle: Topic {number}\n---\n\n{intro}.\n\n## Setup\n\n{shared}.\n\n{code}\n\n<Note>{rest}.</Note>\n\n{links}\n"
        );
        let file = root.join(format!("src/routes{}.mdx", url(number)));
        fs::create_dir_all(file.parent().unwrap_or(root))?;
        fs::write(file, page)?;
    }
    Ok(root.to_owned())
}
