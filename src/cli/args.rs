//! The command line.

use std::path::PathBuf;

use clap::{Args, ColorChoice, Parser, Subcommand};

use crate::report::Format;

/// Checks an MDX docs site: syntax, frontmatter, links, navigation, wording and code fences.
#[derive(Parser)]
#[command(name = "docslint", version)]
#[command(after_help = "Exit status: 0 if there are no errors, 1 if there are, 2 if docslint could not do the job.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: CheckArgs,
    /// Read this file instead of the nearest .docslint.toml
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// When to use colour; NO_COLOR turns `auto` off
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Args, Clone, Default, PartialEq)]
pub struct CheckArgs {
    /// Report only the findings in these files and folders; the whole site is still indexed
    pub paths: Vec<PathBuf>,
    /// How to print findings
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Show every finding, where a long report would be folded
    #[arg(long)]
    pub all: bool,
    /// Run only these rules
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Print only what fails the check, and no summary
    #[arg(long, short)]
    pub quiet: bool,
    /// Apply the safe fixes
    #[arg(long)]
    pub fix: bool,
    /// Print the fixes as a diff and write nothing
    #[arg(long, conflicts_with = "format")]
    pub diff: bool,
    /// With --fix or --diff, include the fixes that are guesses
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Report only what is new since the merge base of REF and HEAD
    #[arg(long, value_name = "REF")]
    pub since: Option<String>,
    /// Check the git index, and report only what the commit newly breaks
    #[arg(long, conflicts_with = "since")]
    pub staged: bool,
    /// Take URLs and ids from the HTML that the site's build wrote to this folder
    #[arg(long, value_name = "DIR")]
    pub built: Option<PathBuf>,
    /// Check standard input as the page at this path; with --fix, print the fixed text
    #[arg(long, value_name = "PATH", conflicts_with_all = ["paths", "since", "staged"])]
    pub stdin_filename: Option<PathBuf>,
    /// Check again whenever a file of the site changes
    #[arg(long, conflicts_with_all = ["fix", "diff", "staged", "stdin_filename"])]
    pub watch: bool,
}

impl CheckArgs {
    pub fn is_fixing(&self) -> bool {
        self.fix || self.diff
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a .docslint.toml from what is detected
    Init {
        /// Install a git pre-commit hook instead
        #[arg(long)]
        hook: bool,
        /// Learn the site's URLs and ids from the HTML that its build wrote to this folder
        #[arg(long, value_name = "DIR", conflicts_with = "hook")]
        built: Option<PathBuf>,
    },
    /// Describe a rule, or list them all
    Explain { rule: Option<String> },
    /// List each URL with the file that makes it
    Routes {
        /// A folder in the site
        path: Option<PathBuf>,
    },
    /// Move a page or a folder, and rewrite everything that points at it
    Mv {
        from: PathBuf,
        to: PathBuf,
        /// Print the changes as a diff and write nothing
        #[arg(long)]
        diff: bool,
    },
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the JSON Schema of .docslint.toml
    Schema,
}
