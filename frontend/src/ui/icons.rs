//! Icons are stroked paths on a 24 by 24 grid.

use yew::prelude::*;

/// A decorative icon. What holds it needs its own text or `aria-label`.
pub(crate) fn icon(path: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d={path} /></svg> }
}

pub(crate) const ALERT: &str = "M12 4 2.5 20h19zM12 10v4.5M12 17.3v.2";
pub(crate) const BACK: &str = "M19 12H5M11 6l-6 6 6 6";
pub(crate) const CERTIFICATE: &str =
    "M12 3a6 6 0 1 0 0 12 6 6 0 0 0 0-12M8.5 14 7.5 21l4.5-2.5 4.5 2.5-1-7";
pub(crate) const CHECK: &str = "m5 12.5 4.5 4.5L19 7.5";
pub(crate) const CLOCK: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3.5 2";
pub(crate) const CLOSE: &str = "m6 6 12 12M18 6 6 18";
pub(crate) const COPY: &str = "M9 9h11v11H9zM15 9V4H4v11h5";
pub(crate) const DNA: &str =
    "M7 3c0 9 10 9 10 18M17 3c0 9-10 9-10 18M7.5 5.5h9M7.5 18.5h9M9.5 8.5h5M9.5 15.5h5";
pub(crate) const DOWNLOAD: &str = "M12 4v11M7.5 10.5 12 15l4.5-4.5M4 16v4h16v-4";
pub(crate) const EMERGENCY: &str =
    "M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3zM12 7.5V13M12 16.3v.2";
pub(crate) const HOSPITAL: &str = "M5 21V4h14v17M3 21h18M12 7.5v5M9.5 10h5M10 21v-4.5h4V21";
pub(crate) const INBOX: &str = "M3 13 6 5h12l3 8v6H3zM3 13h5l1.5 2.5h5L16 13h5";
pub(crate) const INFO: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5.5M12 7.7v.2";
pub(crate) const LOCK: &str = "M5 10.5h14V20H5zM8 10.5V8a4 4 0 0 1 8 0v2.5M12 14.5v2";
pub(crate) const NEXT: &str = "M5 12h14M13 6l6 6-6 6";
pub(crate) const PATHWAY: &str = "M9 3h6v5H9zM3 16h6v5H3zM15 16h6v5h-6zM12 8v4M6 16v-4h12v4";
pub(crate) const PERSON: &str =
    "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 20.5c1-3.7 3.8-5.5 7.5-5.5s6.5 1.8 7.5 5.5";
pub(crate) const PHONE: &str =
    "M4 4h4.5l1.5 4.5-2.3 1.8a12 12 0 0 0 6 6l1.8-2.3 4.5 1.5V20C11 20 4 13 4 4z";
pub(crate) const PLUS: &str = "M12 5v14M5 12h14";
pub(crate) const PRINT: &str = "M7 9V3.5h10V9M7 17H3.5V9h17v8H17M7 14h10v6.5H7z";
pub(crate) const PULSE: &str = "M3 12h4l2.5-7 5 14 2.5-7h4";
pub(crate) const SEARCH: &str = "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5 20 20";
pub(crate) const TRASH: &str = "M4 7h16M9.5 7V4h5v3M6 7l1 13h10l1-13M10 11v5M14 11v5";
pub(crate) const UPLOAD: &str = "M12 15V4M7.5 8.5 12 4l4.5 4.5M4 16v4h16v-4";
