//! Versions, as far as frameworks differ by them.

/// Major and minor.
pub type Version = (u32, u32);

/// The versions that may be installed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Release {
    pub lowest: Version,
    pub highest: Version,
}

impl Release {
    pub fn exactly(version: Version) -> Self {
        Self { lowest: version, highest: version }
    }

    /// `None` for a tag such as `latest`.
    pub fn of_range(range: &str) -> Option<Self> {
        let numbers = range.trim_start_matches(['^', '~', '>', '=', ' ']);
        let lowest = Self::version(numbers)?;
        let has_minor = numbers.split('.').nth(1).is_some_and(|minor| minor.parse::<u32>().is_ok());
        let highest = if range.starts_with('>') || range.contains("||") {
            (u32::MAX, u32::MAX)
        } else if !has_minor || (range.starts_with('^') && lowest.0 > 0) {
            (lowest.0, u32::MAX)
        } else {
            lowest
        };
        Some(Self { lowest, highest })
    }

    pub fn version(text: &str) -> Option<Version> {
        let mut numbers = text.split('.').map(|number| number.parse().ok());
        Some((numbers.next()??, numbers.next().flatten().unwrap_or(0)))
    }

    pub fn includes(self, version: Version) -> bool {
        (self.lowest..=self.highest).contains(&version)
    }
}

#[cfg(test)]
mod tests {
    use super::Release;

    #[test]
    fn a_caret_frees_the_minor_version_only_from_version_1() {
        let accepts = |range, version| Release::of_range(range).unwrap().includes(version);
        assert!(accepts("^3.1.0", (3, 10)) && accepts("3.x", (3, 10)) && accepts(">=3.1", (4, 0)));
        assert!(!accepts("^0.36.3", (0, 37)) && !accepts("~3.1.0", (3, 2)) && !accepts("^3.1.0", (3, 0)));
        assert_eq!(Release::of_range("latest"), None);
    }
}
