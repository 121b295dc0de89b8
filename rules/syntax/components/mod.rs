//! Each kind of demand that `invalid-component` checks.

pub mod children;
pub mod props;
pub mod react;
