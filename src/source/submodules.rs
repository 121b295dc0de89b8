//! Submodules that are not checked out. Their files exist, but nothing is known of them.

use super::Files;
use crate::path;

impl Files {
    pub fn absent_submodules(&self) -> Vec<String> {
        let (mut absent, mut repositories) = (Vec::new(), vec![self.top().to_owned()]);
        while let Some(repository) = repositories.pop() {
            for folder in self.submodules_of(&repository) {
                // Git leaves an empty folder in the place of each.
                if self.names(&folder).is_empty() { absent.push(folder) } else { repositories.push(folder) }
            }
        }
        absent
    }

    fn submodules_of(&self, repository: &str) -> Vec<String> {
        let path = path::join(repository, ".gitmodules");
        let Some(Ok(file)) = self.is_file(&path).then(|| self.read(&path)) else { return Vec::new() };
        let settings = file.text().lines().filter_map(|line| line.split_once('='));
        let paths = settings.filter(|(key, _)| key.trim() == "path").map(|(_, value)| value.trim().trim_matches('"'));
        let mut folders: Vec<String> = paths.map(|path| path::join(repository, path)).collect();
        folders.retain(|folder| path::below(folder, repository).is_some_and(|inner| !inner.is_empty()));
        folders.retain(|folder| self.is_folder(folder) && !path::ancestors(folder).any(|step| self.is_link(step)));
        folders
    }
}
