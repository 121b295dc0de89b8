//! The `docslint` program.

mod args;
mod built;
mod check;
mod explain;
mod history;
mod init;
mod learn;
mod mv;
mod output;
mod paths;
mod routes;
mod stdin;
mod watch;

use std::io::{self, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{ColorChoice, CommandFactory, Parser};

use self::args::{CheckArgs, Cli, Command};
use crate::config::{self, RuleChoice};
use crate::engine::Project;
use crate::engine::project::{Options, Request};
use crate::error::{Error, Result};
use crate::report::stdout::print_with;
use crate::report::{self, Paths, pretty};
use crate::rule::{self, Rule};
use crate::source::{Disk, Source};
use crate::{guard, limits, rules};

/// Whether the job found something that fails it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Passed,
    Failed,
}

/// What every command starts from.
pub struct Session {
    pub working_folder: PathBuf,
    pub disk: Disk,
    /// Absolute.
    pub paths: Vec<PathBuf>,
    pub options: Options,
    color: ColorChoice,
    /// The working folder as the engine names it.
    here: Option<String>,
}

impl Session {
    fn new(cli: &Cli, rules: Vec<Rule>) -> Result<Self> {
        let working_folder = Disk::working_folder()?;
        let given = match &cli.command {
            Some(Command::Routes { path }) => path.as_slice(),
            Some(Command::Mv { from, .. }) => std::slice::from_ref(from),
            _ if cli.check.stdin_filename.is_some() => cli.check.stdin_filename.as_slice(),
            _ => &cli.check.paths,
        };
        let paths: Vec<PathBuf> = given.iter().map(|path| Disk::absolute(&working_folder, path)).collect();
        // A staged file may be gone from the disk, and a hook may pass the name of a deleted one.
        let may_be_absent = cli.check.staged || cli.check.stdin_filename.is_some();
        if let Some((given, _)) = given.iter().zip(&paths).find(|(_, path)| !may_be_absent && !Disk::exists(path)) {
            let (error, name) =
                (Error::new(format!("there is no file or folder at `{}`", given.display())), given.to_string_lossy());
            let command = Cli::command();
            return Err(error.suggest(
                &name,
                command.get_subcommands().map(clap::Command::get_name),
                "paths are literal, and start at the working folder",
            ));
        }
        let disk = Disk::around(paths.first().unwrap_or(&working_folder));
        let config = cli.config.as_ref().map(|file| Disk::absolute(&working_folder, file));
        let choice = RuleChoice { rules, only: cli.check.only.clone() };
        let options = Options { config, choice };
        Ok(Self { here: disk.name_of(&working_folder), working_folder, disk, paths, options, color: cli.color })
    }

    pub fn disk_source(&self) -> Arc<dyn Source> {
        Arc::new(self.disk.clone())
    }

    pub fn project(&self, source: Arc<dyn Source>) -> Result<Project> {
        let request = Request {
            disk: &self.disk,
            working_folder: &self.working_folder,
            paths: &self.paths,
            options: &self.options,
        };
        Project::find(&request, source)
    }

    /// Shows paths from the working folder.
    pub fn shown(&self) -> Paths<'_> {
        Paths { from: self.here.as_deref(), base: self.disk.base() }
    }

    pub fn has_color(&self, stream: &impl IsTerminal) -> bool {
        has_color(self.color, stream)
    }

    /// An error as it is printed on standard error.
    pub fn draw(&self, error: &Error) -> String {
        pretty::draw_error(error, self.shown(), self.has_color(&io::stderr()))
    }
}

fn has_color(choice: ColorChoice, stream: &impl IsTerminal) -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    match choice {
        ColorChoice::Auto => {
            stream.is_terminal()
                && !is_set("NO_COLOR")
                && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
        }
        choice => choice == ColorChoice::Always,
    }
}

pub fn print(text: &str) -> Result<()> {
    print_with(|out| out.write_all(report::printable_lines(text).as_bytes()))
}

/// Writes a line to standard error, which may be closed.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{}", report::printable(text));
}

pub fn run(extra_rules: Vec<Rule>) -> ExitCode {
    let cli = Cli::parse();
    guard::quieten_panics();
    let work = || match start(&cli, extra_rules) {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(drawn) => {
            let _ = io::stderr().write_all(drawn.as_bytes());
            ExitCode::from(2)
        }
    };
    // The parsers recurse, so all work needs a large stack. The steps between the parallel ones run in the pool too:
    // from outside it, each would wake every thread at once, and the system would start two on one core.
    match rayon::ThreadPoolBuilder::new().stack_size(limits::STACK_BYTES).build() {
        Ok(pool) => panic::catch_unwind(AssertUnwindSafe(|| pool.install(work))).unwrap_or(ExitCode::from(2)),
        Err(error) => {
            note(&format!("error: cannot start a thread: {error}"));
            ExitCode::from(2)
        }
    }
}

/// On failure, the error as it is to be printed.
fn start(cli: &Cli, extra_rules: Vec<Rule>) -> Result<Verdict, String> {
    let nowhere = Paths { from: None, base: Path::new("") };
    let session = with_built_in(extra_rules)
        .and_then(|rules| Session::new(cli, rules))
        .map_err(|error| pretty::draw_error(&error, nowhere, has_color(cli.color, &io::stderr())))?;
    let crashed = |message| Err(Error::new(format!("docslint crashed: {message}")).help("this is a bug in docslint"));
    guard::catch(|| dispatch(cli, &session)).unwrap_or_else(crashed).map_err(|error| session.draw(&error))
}

fn with_built_in(extra_rules: Vec<Rule>) -> Result<Vec<Rule>> {
    let mut rules = rules::all();
    for extra in extra_rules {
        if !rule::is_valid_name(&extra.name) || rule::is_taken(&extra.name, &rules) {
            return Err(Error::new(format!("the rule name `{}` is taken or invalid", extra.name))
                .help("write lower-case words joined by hyphens"));
        }
        rule::add(&mut rules, Rule { is_foreign: true, ..extra });
    }
    Ok(rules)
}

fn dispatch(cli: &Cli, session: &Session) -> Result<Verdict> {
    let Some(command) = &cli.command else { return check::run(session, &cli.check) };
    if cli.check != CheckArgs::default() {
        return Err(Error::new("the options of a check cannot go before a command")
            .help("write the command first; to check a folder of that name, write `./NAME`"));
    }
    match command {
        Command::Init { hook: false, built } => init::write_config(session, built.as_deref()),
        Command::Init { hook: true, .. } => init::install_hook(session),
        Command::Explain { rule } => explain::run(session, rule.as_deref()),
        Command::Routes { .. } => routes::run(session),
        Command::Mv { to, diff, .. } => mv::run(session, to, *diff),
        Command::Lsp { .. } => match crate::lsp::run(&session.options)? {
            crate::lsp::Ending::Orderly => Ok(()),
            crate::lsp::Ending::Abrupt => return Ok(Verdict::Failed),
        },
        Command::Schema => print(&config::schema::generate()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "docslint", &mut script);
            print_with(|out| out.write_all(&script))
        }
    }
    .map(|()| Verdict::Passed)
}
