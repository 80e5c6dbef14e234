//! Names that Windows cannot hold.

/// Why Windows would refuse this name of a file or a folder, or take it for something else: `a:b`
/// is a hidden stream of `a`, and what is written to `nul.png` is gone.
pub fn windows_objection(name: &str) -> Option<String> {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    let is_device = matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port.is_some_and(|port| port.chars().count() == 1 && "123456789¹²³".contains(port));
    let why = match name.chars().find(|&c| c < ' ' || r#"<>:"/\|?*"#.contains(c)) {
        Some(character) => format!("it has the character {character:?}"),
        None if is_device => format!("{stem} is a device there"),
        None if name.ends_with(['.', ' ']) => "it ends in a dot or a space".to_owned(),
        None => return None,
    };
    Some(format!("Windows cannot hold the name {name:?}, as {why}"))
}
