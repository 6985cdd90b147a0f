//! Matching the names that people type.

/// Only the letters and digits, in lower case.
pub fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The end of a message about the unknown name `typed`: the nearest of `names`, if one is near.
pub fn suggestion<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> String {
    let typed: String = folded(typed).chars().take(64).collect();
    let scored = names.map(|name| (strsim::jaro_winkler(&typed, &folded(name)), name));
    let best = scored.filter(|&(score, _)| score > 0.85).min_by(|a, b| b.0.total_cmp(&a.0));
    best.map(|(_, name)| format!(" (did you mean `{name}`?)")).unwrap_or_default()
}
