//! Addresses on GitHub and its like.

use crate::url;

/// A repository on a forge, in lower case.
#[derive(Clone, Debug, PartialEq)]
pub struct Repository {
    host: String,
    /// With its owner or its groups.
    path: String,
}

impl Repository {
    /// From the URL of a git remote, or the `repository` of a `package.json`.
    pub fn of_remote(remote: &str) -> Option<Self> {
        let (host, path) = match (remote.split_once("://"), remote.split_once(':')) {
            (Some((_, address)), _) => address.split_once('/')?,
            (None, Some(("github", path))) => ("github.com", path),
            (None, Some(("gitlab", path))) => ("gitlab.com", path),
            (None, Some(host_and_path)) => host_and_path,
            (None, None) => ("github.com", remote),
        };
        let host = host.rsplit('@').next()?.split(':').next()?;
        let path = path.trim_end_matches('/').trim_end_matches(".git");
        path.contains('/').then(|| Self::new(host, path))
    }

    fn new(host: &str, path: &str) -> Self {
        Self { host: host.trim_start_matches("www.").to_ascii_lowercase(), path: path.to_ascii_lowercase() }
    }

    /// What a fork has in common with its original.
    pub fn name(&self) -> &str {
        crate::path::name(&self.path)
    }
}

/// The URL of a file or folder in a repository.
pub struct ForgePath<'a> {
    host: &'a str,
    repository: &'a str,
    /// The branch, tag or commit, and then the path. Either may hold slashes.
    rest: &'a str,
}

impl<'a> ForgePath<'a> {
    pub fn of(link: &'a str) -> Option<Self> {
        if !["/blob/", "/tree/", "/raw", "/edit/"].iter().any(|view| link.contains(view)) {
            return None;
        }
        let parts = url::Parts::of(link);
        let (host, path) = (parts.host(), parts.path.strip_prefix('/')?);
        // GitLab nests its groups, and marks where they end.
        let (repository, rest) = match path.split_once("/-/") {
            Some(halves) => halves,
            None => path.match_indices('/').nth(1).map(|(at, _)| (&path[..at], &path[at + 1..]))?,
        };
        if host == "raw.githubusercontent.com" {
            return Some(Self { host: "github.com", repository, rest });
        }
        let (view, rest) = rest.split_once('/')?;
        (!host.is_empty() && matches!(view, "blob" | "tree" | "raw" | "edit")).then_some(Self {
            host,
            repository,
            rest,
        })
    }

    pub fn repository(&self) -> Repository {
        Repository::new(self.host, self.repository)
    }

    /// The path as it is written, if the link is to this branch.
    pub fn on_branch(&self, branch: &str) -> Option<&'a str> {
        self.rest.strip_prefix("refs/heads/").unwrap_or(self.rest).strip_prefix(branch)?.strip_prefix('/')
    }
}

#[cfg(test)]
mod tests {
    use super::{ForgePath, Repository};

    #[test]
    fn every_form_of_a_remote_names_the_repository_of_its_links() {
        let linked = ForgePath::of("https://github.com/Acme/kite/blob/main/src/a.ts#L3").unwrap();
        assert_eq!(linked.on_branch("main"), Some("src/a.ts"));
        assert_eq!(linked.on_branch("mai"), None);
        for remote in [
            "git@github.com:acme/kite.git",
            "ssh://git@github.com:22/acme/kite",
            "git+https://token@github.com/acme/kite.git/",
            "github:acme/kite",
            "acme/kite",
        ] {
            assert_eq!(Repository::of_remote(remote), Some(linked.repository()), "{remote}");
        }
    }

    #[test]
    fn raw_files_and_nested_groups_are_read() {
        let raw = ForgePath::of("https://raw.githubusercontent.com/acme/kite/refs/heads/main/a.sh").unwrap();
        assert_eq!((Some(raw.repository()), raw.on_branch("main")), (Repository::of_remote("acme/kite"), Some("a.sh")));
        let nested = ForgePath::of("https://gitlab.com/acme/toys/kite/-/tree/main/src").unwrap();
        assert_eq!(Some(nested.repository()), Repository::of_remote("git@gitlab.com:acme/toys/kite.git"));
        assert!(ForgePath::of("https://github.com/acme/kite/issues/1/edit/").is_none());
    }
}
