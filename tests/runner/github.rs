//! Runs a workflow's steps, and those of action.yml, as GitHub documents it. Anything that it does not
//! know fails the test.

use std::collections::BTreeMap;

use serde_json::Value;

use super::server::Server;
use super::{own_yaml, shell};
use crate::common::{Run, Site};

pub struct GitHub {
    pub server: Server,
    /// The action's repository.
    pub source: Site,
    /// A folder for each branch, and in it one for each key.
    caches: Site,
    /// `RUNNER_OS` and `RUNNER_ARCH`.
    pub platform: (&'static str, &'static str),
}

pub struct Job<'a> {
    github: &'a GitHub,
    repository: &'a Site,
    branch: &'a str,
    machine: Site,
    pub checkout: Site,
    context: BTreeMap<String, String>,
    pub log: String,
    pub has_passed: bool,
    /// The report that went to code scanning.
    pub uploaded: Option<Value>,
}

impl GitHub {
    pub fn new(source: Site) -> Self {
        Self { server: Server::start(), source, caches: Site::empty(), platform: ("Linux", "X64") }
    }

    /// For a push if `branch` is `main`, and otherwise for a pull request into it.
    pub fn run<'a>(&'a self, workflow: &Value, action_ref: &str, repository: &'a Site, branch: &'a str) -> Job<'a> {
        let (event, base) = if branch == "main" { ("push", "") } else { ("pull_request", "main") };
        assert!(workflow["on"].get(event).is_some(), "the workflow does not run on {event}");
        let machine = Site::empty();
        let context = [
            ("github.event_name", event),
            ("github.base_ref", base),
            ("github.action_repository", "OWNER/docslint"),
            ("github.action_ref", action_ref),
            ("runner.temp", machine.root().to_str().unwrap()),
        ];
        let context = context.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
        let (checkout, log) = (Site::empty(), String::new());
        let mut job = Job {
            github: self,
            repository,
            branch,
            machine,
            checkout,
            context,
            log,
            has_passed: false,
            uploaded: None,
        };
        job.has_passed = job.run_steps(&workflow["jobs"]["docslint"]["steps"]);
        job
    }
}

impl Job<'_> {
    pub fn has_built(&self) -> bool {
        self.log.contains("Compiling docslint")
    }

    fn run_steps(&mut self, steps: &Value) -> bool {
        for step in steps.as_array().unwrap() {
            if step["if"].as_str().is_some_and(|condition| self.evaluate(condition).is_empty()) {
                continue;
            }
            if !self.run_step(step) && self.text(&step["continue-on-error"]) != "true" {
                return false;
            }
        }
        true
    }

    fn run_step(&mut self, step: &Value) -> bool {
        let Some(action) = step["uses"].as_str() else { return self.run_script(step) };
        let input = |name: &str| self.text(&step["with"][name]);
        match action.split('@').next().unwrap() {
            "OWNER/docslint" => return self.run_action(&step["with"]),
            "actions/checkout" => {
                let depth = if input("fetch-depth") == "0" { "--no-single-branch" } else { "--depth=1" };
                let url = format!("file://{}", self.repository.root().display());
                self.checkout.git(&["clone", depth, "--branch", self.branch, &url, "."]);
            }
            "actions/cache/save" => self.copy(&input("path"), &self.cache(self.branch, &input("key"))),
            "actions/cache/restore" => {
                // A run sees the caches of its own branch and of the default one.
                let caches = [self.branch, "main"].map(|branch| self.cache(branch, &input("key")));
                if let Some(cache) = caches.iter().find(|cache| std::path::Path::new(cache).exists()) {
                    self.copy(cache, &input("path"));
                    self.set_output(step, "cache-hit", "true");
                }
            }
            "github/codeql-action/upload-sarif" => {
                self.uploaded = Some(serde_json::from_str(&self.checkout.read(&input("sarif_file"))).unwrap());
            }
            unknown => panic!("no stand-in for {unknown}"),
        }
        true
    }

    fn run_action(&mut self, given: &Value) -> bool {
        let action = own_yaml("action.yml");
        for name in given.as_object().into_iter().flat_map(|given| given.keys()) {
            assert!(action["inputs"].get(name).is_some(), "the action has no input {name}");
        }
        for (name, input) in action["inputs"].as_object().unwrap() {
            let value = self.text(given.get(name).unwrap_or(&input["default"]));
            self.context.insert(format!("inputs.{name}"), value);
        }
        self.run_steps(&action["runs"]["steps"])
    }

    fn run_script(&mut self, step: &Value) -> bool {
        self.machine.write("output", "");
        let mut command = shell(&self.checkout, &self.machine, &self.text(&step["run"]));
        command.current_dir(self.checkout.path(&self.text(&step["working-directory"])));
        command.env("GITHUB_OUTPUT", self.machine.path("output")).env("RUNNER_TEMP", self.machine.root());
        command.env("GITHUB_ACTION_PATH", self.github.source.root()).env("GITHUB_SERVER_URL", &self.github.server.url);
        command.env("RUNNER_OS", self.github.platform.0).env("RUNNER_ARCH", self.github.platform.1);
        command.env("GITHUB_BASE_REF", &self.context["github.base_ref"]);
        for (name, value) in step["env"].as_object().into_iter().flatten() {
            command.env(name, self.text(value));
        }
        let run = Run::of(&mut command);
        self.log += &(run.stdout + &run.stderr);
        for (name, value) in self.machine.read("output").lines().map(|line| line.split_once('=').unwrap()) {
            self.set_output(step, name, value);
        }
        run.status == 0
    }

    fn set_output(&mut self, step: &Value, name: &str, value: &str) {
        self.context.insert(format!("steps.{}.outputs.{name}", step["id"].as_str().unwrap()), value.to_owned());
    }

    fn cache(&self, branch: &str, key: &str) -> String {
        self.github.caches.path(&format!("{branch}/{key}")).display().to_string()
    }

    fn copy(&self, from: &str, to: &str) {
        std::fs::create_dir_all(to).unwrap();
        assert_eq!(Run::of(self.machine.command("cp").args(["-R", &format!("{from}/."), to])).status, 0);
    }

    /// A value as text, with each `${{ }}` filled in.
    fn text(&self, value: &Value) -> String {
        let Some(written) = value.as_str() else {
            return if value.is_null() { String::new() } else { value.to_string() };
        };
        let fill =
            |part: &str| part.split_once(" }}").map_or(part.to_owned(), |(inner, rest)| self.evaluate(inner) + rest);
        written.split("${{ ").map(fill).collect()
    }

    /// False is the empty string.
    fn evaluate(&self, expression: &str) -> String {
        if let Some((left, right)) = expression.split_once(" || ") {
            return Some(self.evaluate(left)).filter(|left| !left.is_empty()).unwrap_or_else(|| self.evaluate(right));
        }
        if let Some((left, right)) = expression.split_once(" && ") {
            return if self.evaluate(left).is_empty() { String::new() } else { self.evaluate(right) };
        }
        for (sign, is_equal) in [(" == ", true), (" != ", false)] {
            if let Some((left, right)) = expression.split_once(sign) {
                return if (self.evaluate(left) == self.evaluate(right)) == is_equal { "true" } else { "" }.to_owned();
            }
        }
        if let Some((pattern, value)) = expression.strip_prefix("format(").and_then(|call| call.split_once(", ")) {
            return self.evaluate(pattern).replace("{0}", &self.evaluate(value.trim_end_matches(')')));
        }
        match self.context.get(expression) {
            Some(value) => value.clone(),
            None if expression.starts_with('\'') => expression.trim_matches('\'').to_owned(),
            None if expression.starts_with("steps.") => String::new(),
            None => panic!("no stand-in for {expression}"),
        }
    }
}
