use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// An RFC 9457 problem document.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Problem {
    /// `urn:pmed:problem:` and a code.
    #[serde(rename = "type")]
    pub kind: String,
    pub title: String,
    pub status: u16,
    /// Names the cause and what to do, in words fit to show.
    pub detail: String,
}

const URN: &str = "urn:pmed:problem:";

impl Problem {
    pub fn new(code: Code, detail: impl Into<String>) -> Self {
        let (name, status, title) = code.parts();
        Self { kind: format!("{URN}{name}"), title: title.into(), status, detail: detail.into() }
    }

    /// For a client that would show a pathway's plans without its alerts. It has no [`Code`].
    pub fn upgrade_required() -> Self {
        Self {
            kind: format!("{URN}upgrade-required"),
            title: "The client is too old".into(),
            status: 409,
            detail: "this service has alerts that your version of P-Med cannot show; upgrade \
                     P-Med, or reload the web app. If you feel unwell, contact your care team now"
                .into(),
        }
    }

    /// For a right password or recovery code, sent with no second step. It has no [`Code`].
    pub fn code_needed() -> Self {
        Self {
            kind: format!("{URN}code-needed"),
            title: "A second step is needed".into(),
            status: 401,
            detail: "this account has two-step sign-in, so it needs a code from its \
                     authenticator app, or a backup code; if you were not asked for one, upgrade \
                     P-Med, or reload the web app"
                .into(),
        }
    }

    /// For an account that may do no work until it has two-step sign-in. It has no [`Code`].
    pub fn two_step_required() -> Self {
        Self {
            kind: format!("{URN}two-step-required"),
            title: "Two-step sign-in is required".into(),
            status: 403,
            detail: "this server requires two-step sign-in of staff and admins; turn it on under \
                     Account in the web app, or with `pmed account two-step set-up` (upgrade P-Med \
                     if it has no such command)"
                .into(),
        }
    }

    /// None for a code from a later release.
    pub fn code(&self) -> Option<Code> {
        let name = self.kind.strip_prefix(URN)?;
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }
}

macro_rules! codes {
    ($($variant:ident = $name:literal, $status:literal, $title:literal;)*) => {
        /// Every kind of refusal and failure.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Code {
            $(#[doc = $title] #[serde(rename = $name)] $variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            fn parts(self) -> (&'static str, u16, &'static str) {
                match self {
                    $(Self::$variant => ($name, $status, $title),)*
                }
            }
        }
    };
}

codes! {
    Invalid = "invalid", 400, "The request is not valid";
    SignedOut = "signed-out", 401, "Not signed in";
    WrongCredentials = "wrong-credentials", 401, "Wrong username or secret";
    Forbidden = "forbidden", 403, "Not allowed for this account";
    NotApproved = "not-approved", 403, "The hospital is not approved";
    CertificateInvalid = "certificate-invalid", 403, "The certificate is not valid";
    CertificateNotYetValid = "certificate-not-yet-valid", 403, "The service has not begun";
    CertificateExpired = "certificate-expired", 403, "The certificate has expired";
    CertificateRevoked = "certificate-revoked", 403, "The certificate was revoked";
    CertificateRenewed = "certificate-renewed", 403, "The certificate was replaced";
    QuotaUsedUp = "quota-used-up", 403, "No queries are left";
    ServiceEnded = "service-ended", 403, "The service has ended";
    NotFound = "not-found", 404, "Not found";
    MethodNotAllowed = "method-not-allowed", 405, "Method not allowed";
    Timeout = "timeout", 408, "The request arrived too slowly";
    Conflict = "conflict", 409, "Not possible in the present state";
    UsernameTaken = "username-taken", 409, "The username is taken";
    Stale = "stale", 409, "There is a newer version";
    KeyReused = "idempotency-key-reused", 409, "The idempotency key was used for something else";
    TooLarge = "too-large", 413, "The request is too large";
    NotJson = "not-json", 415, "The request is not JSON";
    TooMany = "too-many", 429, "A limit was reached";
    Internal = "internal", 500, "The server failed";
    Unavailable = "unavailable", 503, "The service is unavailable";
}

impl Code {
    pub fn name(self) -> &'static str {
        self.parts().0
    }
}
