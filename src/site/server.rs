//! What answers at a URL, once the host's rules have had their turn.

use super::layout::Layout;
use super::routes::Routes;
use super::scope::Wanted;
use super::target::{Redirected, Sought, Target};
use crate::proof::{Opening, Reason, Verdict};
use crate::redirects::{Fit, Hit, Precedence, Redirect, RedirectKind};
use crate::url;

const MOST_HOPS: usize = 20;

/// Where the hosts run code of their own.
const FUNCTIONS: [&str; 5] = ["/.netlify", "/api", "/_next", "/_vercel", "/cdn-cgi"];

enum Step {
    Answer(Target),
    /// `varies`: some readers meet an earlier rule, or the rule stands for any dead URL of its section.
    Hop {
        hit: Hit,
        varies: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Server<'a>(pub &'a Routes);

impl<'a> Server<'a> {
    fn layout(&self) -> &'a Layout {
        self.0.layout()
    }

    /// What answers at a decoded URL path. A trailing slash matters only to some hosts' rules.
    pub fn at_url(&self, url: &str) -> Target {
        let (hit, varies) = match self.step(url, false) {
            Step::Answer(target) => return target,
            Step::Hop { hit, varies } => (hit, varies),
        };
        let (url, way) = (url::key(url), self.follow_rules(url, hit, varies));
        let is_rewritten = self.rule(way.hops[0]).kind == RedirectKind::Rewrite;
        let is_rules_fault = || way.hops.iter().any(|&hop| self.rule(hop).fixed_target(&self.layout().base).is_some());
        match &way.end {
            Some(end) if is_rewritten && (*end == Target::Route || end.unchecked_for().is_some()) => end.clone(),
            Some(Target::Missing(_, doubt @ Verdict::Doubted(_))) if self.0.served_at(url).is_none() => {
                self.0.absent(url).and(doubt.clone())
            }
            Some(Target::Missing(..)) | None if is_rewritten => {
                self.0.served_at(url).unwrap_or_else(|| self.0.absent(url))
            }
            // With parameters, a redirect is right for other URLs, so the fault is the link's, unless it hides a page.
            Some(Target::Missing(_, Verdict::Proven)) | None
                if !is_rules_fault() && self.0.served_at(url).is_none() =>
            {
                self.0.absent(url)
            }
            _ => Target::Redirected(Box::new(way)),
        }
    }

    /// The rule that sends readers away from this URL even when a page has it.
    pub fn redirect_over(&self, url: &str) -> Option<&'a Redirect> {
        let hits = self.sure_and_unsure(url, self.layout().redirects.matching(url)).0;
        let hit = self.before_pages(&hits).map(|at| &hits[at])?;
        Some(self.rule(hit.index)).filter(|rule| rule.kind != RedirectKind::Rewrite && !self.is_blind(hit))
    }

    fn rule(&self, index: usize) -> &'a Redirect {
        &self.layout().redirects.all[index]
    }

    fn follow_rules(&self, start: &str, first: Hit, mut varies: bool) -> Redirected {
        let (mut hops, mut visited) = (vec![first.index], vec![url::key(start).to_owned()]);
        let (mut last, mut destination) = (first.index, first.to);
        let end = loop {
            let parts = url::Parts::of(&destination);
            if !parts.origin.is_empty() {
                break Some(Target::External);
            }
            let is_rewritten = self.rule(last).kind == RedirectKind::Rewrite;
            let current = self.requested(parts.path, is_rewritten);
            let (next, next_varies) = match self.step(&current, is_rewritten) {
                Step::Answer(target) => break Some(target),
                Step::Hop { hit, varies } => (hit, varies),
            };
            if visited.iter().any(|seen| seen == url::key(&current)) || hops.len() > MOST_HOPS {
                break self.behind_html_file(&visited, &hops);
            }
            visited.push(url::key(&current).to_owned());
            // A browser keeps the anchor until a later redirect names another.
            let hash = if next.to.contains('#') { "" } else { parts.hash };
            (last, destination) = (next.index, format!("{}{hash}", next.to));
            hops.push(last);
            varies |= next_varies;
        };
        Redirected { hops, url: destination, end, varies }
    }

    /// Rules that go round make no loop if one of them yields to a page's `.html` file.
    fn behind_html_file(&self, sources: &[String], hops: &[usize]) -> Option<Target> {
        let mut yielding = sources.iter().zip(hops).filter(|(_, hop)| !self.rule(**hop).beats_pages);
        let is_page = |url: &str| url.strip_suffix(".html").is_some_and(|page| self.0.page_at(page).is_some());
        yielding.find(|(url, _)| is_page(url)).map(|(url, _)| self.0.absent(url))
    }

    /// The decoded URL that a target's path asks for.
    pub fn requested(&self, path: &str, is_rewritten: bool) -> String {
        let (mut url, base) = (url::join("", &url::decode(path)), &self.layout().base);
        // A rewrite names a file of the build, whose paths may lack the base.
        if is_rewritten && url::below(&url, base).is_none() {
            url = url::join(base, &url);
        }
        if path.ends_with('/') { url::with_trailing_slash(url) } else { url }
    }

    fn step(&self, request: &str, is_rewritten: bool) -> Step {
        let (url, layout) = (url::key(request), self.layout());
        let served = self.0.served_at(url);
        if layout.redirects.is_empty() || (served.is_some() && (is_rewritten || !layout.redirects.may_beat_pages)) {
            return Step::Answer(served.unwrap_or_else(|| self.0.absent(url)));
        }
        let mut hits = layout.redirects.matching(request);
        if served.is_none() {
            hits.extend(layout.redirects.matching_in_locale(request, &layout.base));
        }
        let (mut sure, mut unsure) = self.sure_and_unsure(request, hits);
        let before_pages = self.before_pages(&sure);
        if let Some(page) = served.filter(|_| before_pages.is_none_or(|at| self.is_blind(&sure[at]))) {
            return Step::Answer(page);
        }
        if sure.is_empty() {
            return Step::Answer(self.for_some_readers(url, &unsure));
        }
        let hit = sure.swap_remove(before_pages.unwrap_or(0));
        let rule = self.rule(hit.index);
        unsure.retain(|other| other.index < hit.index && other.fit != Fit::OtherSlash);
        // A page that the build makes would come first.
        let may_be_page = rule.is_pattern() && !rule.beats_pages && !self.0.judge(Wanted::Page(url)).is_proven();
        Step::Answer(match rule.kind {
            RedirectKind::DeadEnd if rule.beats_pages && unsure.is_empty() => {
                Target::Missing(Sought::Url(url.to_owned()), Verdict::Proven)
            }
            RedirectKind::DeadEnd => self.for_some_readers(url, &unsure),
            RedirectKind::Permanent | RedirectKind::Temporary if may_be_page => self.0.absent(url),
            _ if self.is_blind(&hit) => self.doubted(url, "a rule for the whole section leads elsewhere"),
            RedirectKind::Computed | RedirectKind::Rewrite if self.is_opaque(&hit) => {
                Target::Unchecked(Reason::without_setting("URLs that the server rewrites"))
            }
            _ => return Step::Hop { varies: !unsure.is_empty() || self.is_fallback(rule), hit },
        })
    }

    /// The hits that every reader meets, and the others. Those that say nothing about the URL are dropped.
    fn sure_and_unsure(&self, url: &str, mut hits: Vec<Hit>) -> (Vec<Hit>, Vec<Hit>) {
        hits.retain(|hit| hit.fit == Fit::Undecided || !self.says_nothing(url, hit));
        hits.into_iter()
            .partition(|hit| matches!(hit.fit, Fit::Exact | Fit::InLocale) && !self.rule(hit.index).is_conditional)
    }

    fn says_nothing(&self, url: &str, hit: &Hit) -> bool {
        let (rule, to) = (self.rule(hit.index), url::Parts::of(&hit.to));
        if matches!(rule.kind, RedirectKind::DeadEnd | RedirectKind::Computed) {
            // No site is one dead end: something that is not modelled lets its pages through.
            return rule.kind == RedirectKind::DeadEnd
                && rule.beats_pages
                && rule.takes_whole_site(&self.layout().base);
        }
        let is_rewrite = rule.kind == RedirectKind::Rewrite;
        // It strips the base, or adds or drops a slash.
        if to.origin.is_empty() && url::key(&self.requested(to.path, is_rewrite)) == url::key(url) {
            let changes_slash = |from: &str| url::key(from) == url::key(url) && from != url::decode(to.path);
            return is_rewrite || rule.literal_source().is_none_or(changes_slash);
        }
        // It leads to the not-found page, a login or an app shell.
        self.is_fallback(rule) && (is_rewrite || rule.is_conditional || rule.takes_whole_site(&self.layout().base))
    }

    /// Which of these hits applies before the host looks for a page.
    fn before_pages(&self, hits: &[Hit]) -> Option<usize> {
        let needs_force = |hit: &Hit| self.rule(hit.index).host.precedence == Precedence::ForcedRule;
        let first_to_need_force = hits.iter().position(needs_force);
        (0..hits.len()).find(|&at| {
            let is_reached = !needs_force(&hits[at]) || first_to_need_force == Some(at);
            is_reached && hits[at].fit == Fit::Exact && self.rule(hits[at].index).beats_pages
        })
    }

    /// Whether the rule takes any name in a section whose pages are known.
    fn spans_pages(&self, rule: &Redirect) -> bool {
        self.0.has_below(rule.pattern.prefix()) && rule.pattern.takes_any_name()
    }

    /// Whether it sends a whole section's dead URLs to one place.
    fn is_fallback(&self, rule: &Redirect) -> bool {
        self.spans_pages(rule) && rule.pattern.fixed_target(&rule.to).is_some()
    }

    /// Whether nothing in the repository tells what the target answers.
    fn is_opaque(&self, hit: &Hit) -> bool {
        let (kind, to) = (self.rule(hit.index).kind, url::Parts::of(&hit.to));
        let is_function = |folder: &&str| url::below(to.path, folder).is_some() && self.0.served_at(to.path).is_none();
        match kind {
            RedirectKind::DeadEnd => false,
            RedirectKind::Computed => true,
            _ => !to.origin.is_empty() || (kind == RedirectKind::Rewrite && FUNCTIONS.iter().any(is_function)),
        }
    }

    /// Whether following the hit would turn the check off for a section whose pages are known.
    fn is_blind(&self, hit: &Hit) -> bool {
        self.is_opaque(hit) && self.spans_pages(self.rule(hit.index))
    }

    /// The verdict on a URL that only rules with a condition may answer.
    fn for_some_readers(&self, url: &str, hits: &[Hit]) -> Target {
        for hit in hits.iter().filter(|hit| self.rule(hit.index).kind != RedirectKind::DeadEnd) {
            match hit.fit {
                Fit::Undecided => return self.doubted(url, "a redirect's pattern takes too long to match"),
                _ if self.is_blind(hit) || !self.may_lead_somewhere(hit) => {}
                Fit::OtherSlash => return self.doubted(url, "a redirect matches only with another trailing slash"),
                _ => return Target::Unchecked(Reason::without_setting("URLs that are redirected on a condition")),
            }
        }
        self.0.absent(url)
    }

    fn may_lead_somewhere(&self, hit: &Hit) -> bool {
        let path = url::Parts::of(&hit.to).path;
        // A condition may capture parameters of its own.
        if self.is_opaque(hit) || path.contains([':', '$']) {
            return true;
        }
        let request = self.requested(path, self.rule(hit.index).kind == RedirectKind::Rewrite);
        let is_redirected = |next: Hit| self.rule(next.index).fixed_target(&self.layout().base).is_some();
        self.0.served_at(url::key(&request)).is_some()
            || self.0.absent(url::key(&request)).unchecked_for().is_some()
            || self.layout().redirects.first(&request).is_some_and(is_redirected)
    }

    /// The URL is dead or redirected, and the rules cannot tell which.
    fn doubted(&self, url: &str, cause: &str) -> Target {
        self.0.absent(url).and(Opening::may_explain((), Reason::new(cause, "site.redirects")).verdict())
    }
}
