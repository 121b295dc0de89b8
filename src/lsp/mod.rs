pub fn run(_: &crate::cli::Session) -> crate::error::Result<()> {
    Err(crate::error::Error::new("the language server is not built yet"))
}
