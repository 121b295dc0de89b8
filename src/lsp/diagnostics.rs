//! Sends findings to the client, and takes them back.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, MessageType, NumberOrString,
    PublishDiagnosticsParams, Url,
};

use super::client::Client;
use super::transport;
use super::workspace::{Refreshed, Workspace};
use crate::finding::{Finding, Related, Severity};
use crate::source::Disk;

#[derive(Default)]
pub struct Publisher {
    /// What the client shows now, and under which URI. No list is empty.
    shown: BTreeMap<PathBuf, (Url, Vec<Diagnostic>)>,
    faults: BTreeSet<String>,
    /// Edited files. The client has moved their diagnostics with the text, so it needs them even if they are the same.
    owed: BTreeSet<PathBuf>,
    doubted: BTreeSet<PathBuf>,
    doubts_all: bool,
    workspaces_shown: usize,
}

impl Publisher {
    pub fn owe(&mut self, file: &Path) {
        self.owed.insert(file.to_owned());
    }

    pub fn review(&mut self, refreshed: Refreshed) {
        match refreshed {
            Refreshed::Files(files) => self.doubted.extend(files),
            Refreshed::Everything => self.doubts_all = true,
        }
    }

    /// Sends the diagnostics of each file in which they changed.
    pub fn publish(&mut self, client: &Client, workspaces: &[&Workspace]) {
        let has_other_workspaces = std::mem::replace(&mut self.workspaces_shown, workspaces.len()) != workspaces.len();
        let doubts_all = std::mem::take(&mut self.doubts_all) || has_other_workspaces;
        let (mut owed, doubted) = (std::mem::take(&mut self.owed), std::mem::take(&mut self.doubted));
        owed.retain(|file| workspaces.iter().any(|workspace| workspace.holds(file)));
        let is_doubted = |file: &Path| doubts_all || doubted.contains(file) || owed.contains(file);
        let mut current: BTreeMap<PathBuf, Vec<Diagnostic>> =
            self.shown.keys().filter(|file| is_doubted(file)).chain(&owed).map(|file| (file.clone(), vec![])).collect();
        for workspace in workspaces {
            let fault = workspace.outcome.as_ref().err().and_then(Finding::from_error);
            let findings = workspace.outcome.as_ref().map_or(fault.as_slice(), |outcome| &outcome.findings);
            for in_file in findings.chunk_by(|a, b| a.path() == b.path()) {
                let file = workspace.disk.locate(in_file[0].path());
                // Where projects overlap, the innermost comes last and stands.
                if is_doubted(&file) {
                    current.insert(file, in_file.iter().map(|found| of(client, &workspace.disk, found)).collect());
                }
            }
        }
        self.show_faults(workspaces);
        // The file being typed in goes first.
        let (urgent, others): (Vec<_>, Vec<_>) = current.into_iter().partition(|(file, _)| owed.contains(file));
        for (file, diagnostics) in urgent.into_iter().chain(others) {
            self.send(client, &file, diagnostics, owed.contains(&file));
        }
    }

    fn send(&mut self, client: &Client, file: &Path, diagnostics: Vec<Diagnostic>, is_owed: bool) {
        let Some(uri) = client.uri(file) else { return };
        let notify = |uri: &Url, diagnostics: &[Diagnostic], version| {
            let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics.to_vec(), version);
            transport::notify::<PublishDiagnostics>(params);
        };
        let mut is_news = true;
        match self.shown.remove(file) {
            // The client has opened the file under another spelling, and may take the two for two files.
            Some((old_uri, _)) if old_uri != uri => notify(&old_uri, &[], None),
            Some((_, old)) => is_news = is_owed || old != diagnostics,
            None => {}
        }
        if is_news {
            notify(&uri, &diagnostics, client.buffers.get(file).map(|buffer| buffer.version));
        }
        if !diagnostics.is_empty() {
            self.shown.insert(file.to_owned(), (uri, diagnostics));
        }
    }

    /// A fault in the configuration stops all checks, and its file is seldom open, so it gets a message too.
    fn show_faults(&mut self, workspaces: &[&Workspace]) {
        let errors = workspaces.iter().filter_map(|workspace| workspace.outcome.as_ref().err());
        let faults: BTreeSet<String> = errors
            .map(|error| match &error.place {
                Some(place) => format!("{}: {}", crate::path::name(place.path()), error.message),
                None => error.message.clone(),
            })
            .collect();
        // While it is being typed, a broken file has another fault at each key.
        if self.faults.len() < faults.len() {
            faults.difference(&self.faults).for_each(|fault| transport::show(MessageType::ERROR, fault));
        }
        self.faults = faults;
    }
}

pub fn of(client: &Client, disk: &Disk, finding: &Finding) -> Diagnostic {
    let relate = |related: &Related| {
        let location = client.location(disk, &related.place)?;
        Some(DiagnosticRelatedInformation { location, message: related.label.clone() })
    };
    Diagnostic {
        range: client.range(disk, &finding.place),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning if finding.is_advice => DiagnosticSeverity::HINT,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: (!finding.rule.is_empty()).then(|| NumberOrString::String(finding.rule.to_string())),
        source: Some("docslint".to_owned()),
        message: match &finding.help {
            Some(help) => format!("{}\n{help}", finding.message),
            None => finding.message.clone(),
        },
        related_information: (client.takes_related_places && !finding.related.is_empty())
            .then(|| finding.related.iter().filter_map(relate).collect()),
        ..Diagnostic::default()
    }
}
