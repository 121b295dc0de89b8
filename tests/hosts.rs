//! Redirects and rewrites mean what their host makes of them.

mod common;

use common::{Site, page};

const DOCUSAURUS: &str = "export default { url: 'https://kites.example', baseUrl: '/', \
    presets: [['classic', { docs: { routeBasePath: '/' } }]] };";
const PAGES: [&str; 4] = ["guide/a", "guide/b", "new/a", "new/deep/b"];

fn with_pages(site: Site, content: &str) -> Site {
    PAGES.iter().fold(site, |site, name| site.with(&format!("{content}/{name}.mdx"), page(name, "## Wind")))
}

fn docusaurus(file: &str, rules: &str) -> Site {
    with_pages(Site::empty(), "docs").with("docusaurus.config.js", DOCUSAURUS).with(file, rules)
}

fn netlify(rules: &str) -> Site {
    docusaurus("static/_redirects", rules)
}

fn cloudflare(rules: &str) -> Site {
    netlify(rules).with("wrangler.toml", "name = \"kites\"\n")
}

fn vercel(settings: &str) -> Site {
    docusaurus("vercel.json", &format!("{{{settings}}}"))
}

fn vercel_redirect(source: &str, destination: &str) -> Site {
    vercel(&format!(r#""redirects": [{}]"#, serde_json::json!({"source": source, "destination": destination})))
}

fn next(settings: &str) -> Site {
    let config = format!("import nextra from 'nextra';\nexport default nextra({{}})({{ {settings} }});");
    with_pages(Site::empty(), "content").with("next.config.mjs", config)
}

fn next_redirect(source: &str, destination: &str) -> Site {
    next(&format!("redirects: () => [{{ source: {source:?}, destination: {destination:?}, permanent: true }}]"))
}

fn link_from(site: &Site, url: &str) -> String {
    let file = if site.path("content").is_dir() { "content/links.mdx" } else { "docs/links.mdx" };
    site.write(file, page("Links", &format!("[The page](<{url}>)")));
    file.to_owned()
}

/// `fine`, `unchecked`, `doubted`, a rule's name, or the URL that a redirected link should have.
fn verdict(site: &Site, url: &str) -> String {
    let file = link_from(site, url);
    let report = site.json(&[]);
    let Some(finding) = report["findings"].as_array().unwrap().iter().find(|finding| finding["path"] == *file) else {
        let unchecked = report["summary"]["unchecked"].to_string();
        let doubt = if unchecked.contains("site.redirects") { "doubted" } else { "unchecked" };
        return if unchecked == "[]" { "fine" } else { doubt }.to_owned();
    };
    match finding["rule"].as_str().unwrap() {
        "redirected-link" => finding["help"].as_str().unwrap().split('`').nth(1).unwrap().to_owned(),
        "broken-link" if finding["severity"] == "warning" => "doubted".to_owned(),
        rule => rule.to_owned(),
    }
}

#[track_caller]
fn expect(site: Site, rows: &[(&str, &str)]) {
    for (url, expected) in rows {
        assert_eq!(verdict(&site, url), *expected, "{url}");
    }
}

fn broken_redirects(site: &Site) -> Vec<String> {
    let report = site.json(&[]);
    let found = report["findings"].as_array().unwrap().iter().filter(|finding| finding["rule"] == "broken-redirect");
    found.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

const BROKEN: &str = "broken-link";

#[test]
fn netlify_takes_the_first_match_and_lets_pages_win() {
    expect(netlify("/old/* /new/:splat\n/old/a /guide/b\n"), &[("/old/a", "/new/a"), ("/old/lost", BROKEN)]);
    expect(netlify("/guide/a /new/a\n/guide/b /new/a 301!\n"), &[("/guide/a", "fine"), ("/guide/b", "/new/a")]);
    expect(netlify("/guide/a /new/a\n/guide/* /new/:splat 301!\n"), &[("/guide/a", "fine")]);
    expect(netlify("/old/x /404.html 410\n/old/* /new/a\n"), &[("/old/x", BROKEN), ("/old/y", "/new/a")]);
    let forced = "[[redirects]]\nfrom = \"/guide/a\"\nto = \"/new/a\"\nforce = true\n";
    expect(docusaurus("netlify.toml", forced), &[("/guide/a", "/new/a")]);
}

#[test]
fn netlify_patterns() {
    expect(netlify("/was* /new/a:splat\n"), &[("/was", "/new/a"), ("/wasp", BROKEN), ("/Was", BROKEN)]);
    expect(netlify("/$V$/* /new/:splat\n/v:n/* /new/:splat\n"), &[("/$V$/a", "/new/a"), ("/v1/a", BROKEN)]);
    expect(netlify("/x/*/y /new/:splat\n/z/:name/ /new/:name\n"), &[("/x/a/y", "/new/a"), ("/z/a", "/new/a")]);
    expect(netlify("/new/* /new/deep/:splat\n"), &[("/new/b", "/new/deep/b"), ("/new/lost", BROKEN)]);
    expect(netlify("/was* /new/de:splat\n"), &[("/was/ep/b", "/new/deep/b")]);
    // Neither applies to what already starts like its target, so the next rule does.
    for rule in ["/x/* /x/y/:splat/z", "/x/:name/* /x/y/:splat"] {
        expect(netlify(&format!("{rule}\n/x/y/q /new/a\n")), &[("/x/y/q", "/new/a")]);
    }
    expect(netlify("/caf%C3%A9 /new/a\n"), &[("/café", "/new/a")]);
}

#[test]
fn cloudflare_beats_pages_and_minds_the_slash() {
    expect(cloudflare("/guide/a /new/a 301\n/old /new/a\n"), &[("/guide/a", "/new/a"), ("/old", "fine")]);
    expect(cloudflare("/old /new/a 301\n"), &[("/old", "/new/a"), ("/old/", "doubted")]);
    expect(
        cloudflare("/v:n/*.txt /new/:splat 301\n/guide/* /404 404\n"),
        &[("/v1/a.txt", "/new/a"), ("/guide/a", "fine")],
    );
}

#[test]
fn path_to_regexp_patterns() {
    for (source, destination, fits, misses) in [
        ("/v1/(.*)/x/(.*)", "/$1/$2", "/v1/new/x/a", "/v1/new/y/a"),
        ("/old/:name((?!b)[^/]+)", "/new/:name", "/old/a", "/old/b"),
        ("/old/:rest*", "/new/a/:rest*", "/old", "/older"),
        ("/old/:rest+", "/:rest+", "/old/new/a", "/old"),
        ("/old/:part(x|y)*", "/new/a", "/old/x/y", "/old/x/z"),
        ("/old{-:version}?", "/new/a", "/old-2", "/old2"),
        ("/old/:name.:ending?", "/new/:name", "/old/a.txt", "/old/a/txt"),
        ("/old_:rest(.*)", "/new/:rest(.*)", "/old_a", "/old/a"),
        (r"/c\+\+", "/new/a", "/c++", "/cc"),
        ("/caf%C3%A9", "/new/a", "/café", "/cafe"),
    ] {
        for site in [vercel_redirect(source, destination), next_redirect(source, destination)] {
            expect(site, &[(fits, "/new/a"), (misses, BROKEN)]);
        }
    }
    expect(vercel_redirect("/café", "/new/a"), &[("/café", BROKEN)]);
    expect(vercel_redirect("/Old", "/new/a"), &[("/old", BROKEN)]);
    expect(next_redirect("/Old", "/new/a"), &[("/old", "/new/a")]);
}

#[test]
fn vercel_changes_the_slash_before_it_tries_the_rules() {
    let rules =
        r#""redirects": [{"source": "/x", "destination": "/new/a"}, {"source": "/y/", "destination": "/new/a"}]"#;
    expect(vercel(&format!(r#""trailingSlash": true, {rules}"#)), &[("/x", BROKEN), ("/y", "/new/a")]);
    expect(vercel(&format!(r#""trailingSlash": false, {rules}"#)), &[("/x", "/new/a"), ("/y/", BROKEN)]);
}

#[test]
fn vercels_older_routes() {
    let routes = r#""routes": [{"src": "/(.*)", "headers": {"x": "y"}, "continue": true},
        {"src": "^/old/(?<name>[^/]+)$", "status": 301, "headers": {"Location": "/new/$name"}},
        {"src": "/guide/b", "status": 410}, {"handle": "filesystem"}, {"src": "/guide/(.*)", "dest": "/new/$1"}]"#;
    let rows = [("/old/a", "/new/a"), ("/guide/b", BROKEN), ("/guide/deep/b#wind", "fine"), ("/guide/c", BROKEN)];
    expect(vercel(routes), &rows);
    let routes = r#""routes": [{"src": "/(.*)", "dest": "/$1"}, {"src": "/.*", "status": 404}]"#;
    expect(vercel(routes), &[("/guide/a", "fine"), ("/guide/lost", BROKEN)]);
}

#[test]
fn next_puts_its_base_and_locales_before_a_source() {
    let rules = "redirects: () => [{ source: '/old', destination: '/guide/a', permanent: false }]";
    expect(next(&format!("basePath: '/manual', {rules}")), &[("/old#gone", "broken-anchor")]);
    let site =
        with_pages(next(&format!("i18n: {{ locales: ['en', 'fr'], defaultLocale: 'en' }}, {rules}")), "content/fr");
    expect(site, &[("/fr/old#wind", "fine"), ("/fr/old#gone", "broken-anchor")]);
}

#[test]
fn a_rewrite_is_followed_and_covers_nothing_else() {
    let rows = [("/app/a#wind", "fine"), ("/app/a#gone", "broken-anchor"), ("/app/lost", BROKEN)];
    expect(netlify("/app/* /new/:splat 200\n"), &rows);
    expect(netlify("/* /index.html 200\n/guide/* /guide/a 200\n"), &[("/lost", BROKEN), ("/guide/lost", BROKEN)]);
    expect(netlify("/run /.netlify/functions/run 200\n"), &[("/run", "unchecked")]);
    let rows = [("/shop", "unchecked"), ("/guide/lost", "doubted"), ("/guide/a#gone", "broken-anchor")];
    expect(netlify("/shop https://shop.example 200\n/guide/* https://old.example/:splat 200!\n"), &rows);
    let strips_base = vercel(r#""rewrites": [{"source": "/manual/:rest*", "destination": "/:rest*"}]"#)
        .with("docusaurus.config.js", DOCUSAURUS.replace("baseUrl: '/'", "baseUrl: '/manual/'"));
    expect(strips_base, &[("/manual/guide/a", "fine"), ("/manual/guide/lost", BROKEN)]);
}

#[test]
fn a_condition_covers_only_what_its_rule_could_produce() {
    let rows = [("/old/a", "unchecked"), ("/old/lost", BROKEN), ("/guide/lost", BROKEN)];
    expect(netlify("/old/* /new/:splat 302 Language=fr\n/* /guide/a 302 Role=guest\n"), &rows);
    let hosts = "https://kites.example/ours /new/a\nhttps://old.example/* /new/:splat 301!\n";
    expect(netlify(hosts), &[("/ours", "/new/a"), ("/a", BROKEN)]);
    let rule = |from: &str, host: &str| {
        format!(r#"{{"source": "{from}", "destination": "/new/a", "has": [{{"type": "host", "value": "{host}"}}]}}"#)
    };
    let rules = format!(r#""redirects": [{}, {}]"#, rule("/x", "(www.)?kites.example"), rule("/y", "old.example"));
    expect(vercel(&rules), &[("/x", "/new/a"), ("/y", BROKEN)]);
}

#[test]
fn a_pattern_that_cannot_be_matched_is_a_doubt_over_its_prefix() {
    expect(vercel_redirect("/guide/v:n([)", "/new/a"), &[("/guide/v1", "doubted"), ("/guide/lost", BROKEN)]);
    expect(vercel_redirect("/guide/*", "/new/a"), &[("/guide/lost", "doubted"), ("/new/lost", BROKEN)]);
    let slow = vercel_redirect("/guide/:name((?:(?=a)a+)+(?=b)b)", "/new/a");
    expect(slow, &[(&format!("/guide/{}cb", "a".repeat(60)), "doubted")]);
}

#[test]
fn host_files_above_the_site_count_if_they_name_it() {
    let toml = |build: &str| format!("[build]\n{build}\n[[redirects]]\nfrom = \"/old\"\nto = \"/a\"\n");
    let json = |key: &str| format!(r#"{{{key}, "redirects": [{{"source": "/old", "destination": "/a"}}]}}"#);
    for (file, text, rule) in [
        ("netlify.toml", toml("base = \"site/\""), "redirected-link"),
        ("netlify.toml", toml("publish = \"site/build\""), "redirected-link"),
        ("netlify.toml", toml("base = \"shop\"\npublish = \"build\""), BROKEN),
        ("vercel.json", json(r#""outputDirectory": "site/build""#), "redirected-link"),
        ("vercel.json", json(r#""buildCommand": "cd site && npm run build""#), "redirected-link"),
        ("vercel.json", json(r#""buildCommand": "npm run build""#), BROKEN),
    ] {
        let site = Site::empty()
            .with(file, &text)
            .with("site/docusaurus.config.js", DOCUSAURUS)
            .with("site/docs/a.md", page("A", "[The page](/old)"));
        assert_eq!(site.findings(&[]), [format!("{rule} site/docs/a.md:5")], "{text}");
    }
}

#[test]
fn a_pattern_is_at_fault_if_it_hides_a_page_or_nothing_starts_like_its_target() {
    assert_eq!(
        broken_redirects(&next_redirect("/guide/:rest*", "/new/:rest*")),
        ["the redirect from `/guide/:rest*` leads from the page `/guide/b` to `/new/b`, where there is no page"]
    );
    assert_eq!(
        broken_redirects(&vercel_redirect("/new/:rest*", "/new/deep/:rest*")),
        ["the redirect from `/new/:rest*` leads from the page `/new/a` into a loop"]
    );
    assert_eq!(
        broken_redirects(&netlify("/x* /new/a:splat\n/y* /new/de:splat\n/z* /lost:splat\n")),
        ["the redirect from `/z*` leads to `/lost:splat`, where there is no page"]
    );
}

#[test]
fn the_fix_is_safe_only_on_a_permanent_way_to_a_live_anchor() {
    for (rules, url, is_safe) in [
        ("/old /new/a", "/old#wind", true),
        ("/old /new/a", "/old#gone", false),
        ("/old /new/a#gone", "/old", false),
        ("/old /mid\n/mid /new/a 302", "/old", false),
        ("/old /mid\n/mid /new/a 200", "/old", false),
        ("/old /guide/a 302 Language=fr\n/old /new/a", "/old", false),
        ("/guide/* /guide/a", "/guide/lost", false),
    ] {
        let site = netlify(rules);
        let file = link_from(&site, url);
        assert!(site.findings(&[]).contains(&format!("redirected-link {file}:5")), "{rules}");
        site.run(&["--fix"]);
        assert_eq!(!site.read(&file).contains(url), is_safe, "{rules}");
    }
}

fn moved(site: Site, from: &str, to: &str) -> Site {
    let run = site.run(&["mv", from, to]);
    assert_eq!(run.status, 0, "{}", run.stderr);
    site
}

#[test]
fn mv_writes_a_source_that_the_host_matches() {
    let makers: [fn(&str, &str) -> Site; 4] = [
        |from, to| netlify(&format!("{from} {to}\n")),
        |from, to| cloudflare(&format!("{from} {to}\n")),
        vercel_redirect,
        next_redirect,
    ];
    for make in makers {
        for name in ["c++", "café (old)"] {
            let site = make("/x", "/new/a");
            let content = if site.path("content").is_dir() { "content" } else { "docs" };
            let (old, new) = (format!("{content}/{name}.mdx"), format!("{content}/c+d.mdx"));
            expect(moved(site.with(&old, page("C", "Text.")), &old, &new), &[(&format!("/{name}"), "/c+d")]);
        }
    }
    let site = moved(vercel(r#""trailingSlash": true, "redirects": []"#), "docs/guide/a.mdx", "docs/z.mdx");
    assert!(site.read("vercel.json").contains(r#"{ "source": "/guide/a/", "destination": "/z/" }"#));
}

#[test]
fn mv_writes_its_rule_where_it_is_the_first_to_match() {
    let fuller = "[[redirects]]\nfrom = \"/1\"\nto = \"/new/a\"\n[[redirects]]\nfrom = \"/2\"\nto = \"/new/a\"\n";
    for site in [
        netlify("/guide/:name /new/:name\n"),
        netlify("/guide/:name /new/:name\n").with("netlify.toml", fuller),
        vercel_redirect("/guide/:name(a|c)", "/new/:name"),
    ] {
        expect(moved(site, "docs/guide/a.mdx", "docs/z.mdx"), &[("/guide/a", "/z")]);
    }
}

#[test]
fn mv_refuses_a_url_that_a_redirect_takes() {
    for site in [vercel_redirect("/old/:name", "/new/:name"), netlify("/old/a /new/a 301!\n")] {
        let before = site.files();
        let run = site.run(&["mv", "docs/guide/a.mdx", "docs/old/a.mdx"]);
        assert!(run.status == 2 && run.stderr.contains("away from the new URL `/old/a`"), "{}", run.stderr);
        assert_eq!(site.files(), before);
    }
}

#[test]
fn a_star_that_netlify_takes_as_it_stands_is_advice() {
    let site = Site::solidbase().with("netlify.toml", "").with("src/routes/a.mdx", page("A", ""));
    let report = site.with("public/_redirects", "/*.txt /:splat.md 301\n").json(&[]);
    assert_eq!((&report["summary"]["errors"], &report["summary"]["advice"]), (&0.into(), &1.into()), "{report}");
}
