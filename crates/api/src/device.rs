use uuid::Uuid;

/// The cookie, holding a UUID, that gives a device its own password attempts once it has signed in.
pub const DEVICE_COOKIE: &str = "pmed_device";

/// The longest that browsers allow: 400 days.
const LIFE_SECONDS: u32 = 400 * 24 * 60 * 60;

/// The `Set-Cookie` header that names a device.
pub fn device_cookie(device: Uuid) -> String {
    format!("{DEVICE_COOKIE}={device}; Max-Age={LIFE_SECONDS}; Secure; HttpOnly; SameSite=Strict")
}

/// The device that these `Cookie` or `Set-Cookie` headers name.
pub fn device_in<'a>(
    headers: impl IntoIterator<Item = &'a (impl AsRef<[u8]> + 'a)>,
) -> Option<Uuid> {
    let mut cookies =
        headers.into_iter().flat_map(|line| line.as_ref().split(|&byte| byte == b';'));
    cookies.find_map(|cookie| {
        let (name, value) = str::from_utf8(cookie).ok()?.trim().split_once('=')?;
        value.parse().ok().filter(|_| name == DEVICE_COOKIE)
    })
}
