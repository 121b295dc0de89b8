//! Pages against the rest of their repository.

mod broken_repo_link;
mod mentions;
mod sample_imports;
mod unknown_sample_import;
mod unused_asset;

pub fn rules() -> Vec<crate::Rule> {
    vec![broken_repo_link::rule(), unknown_sample_import::rule(), unused_asset::rule()]
}
