use pmed_client::api::{Role, StaffRole};
use uuid::Uuid;
use yew::prelude::*;
use yew_router::prelude::*;

#[derive(Clone, Copy, PartialEq, Routable)]
pub(crate) enum Route {
    #[at("/")]
    Landing,
    #[at("/sandbox")]
    Sandbox,
    #[at("/sign-in")]
    SignIn,
    #[at("/sign-up/patient")]
    PatientSignUp,
    #[at("/sign-up/hospital")]
    HospitalSignUp,
    #[at("/recover")]
    Recover,
    #[at("/join")]
    Join,
    #[at("/staff/join")]
    JoinStaff,
    #[at("/account")]
    Account,

    #[at("/hospital")]
    Models,
    #[at("/hospital/drafts/:id")]
    Draft { id: Uuid },
    #[at("/hospital/requests")]
    Requests,
    #[at("/hospital/patients")]
    Patients,
    #[at("/hospital/invitations")]
    Invitations,
    #[at("/hospital/inbox")]
    Inbox,
    #[at("/hospital/inbox/:request")]
    SharedPatient { request: Uuid },
    #[at("/hospital/staff")]
    Staff,

    #[at("/patient")]
    MyServices,
    #[at("/patient/services")]
    Directory,
    #[at("/patient/ask/:certificate")]
    Ask { certificate: Uuid },
    #[at("/patient/diary/:model")]
    Diary { model: Uuid },
    #[at("/patient/results")]
    History,
    #[at("/patient/results/:id")]
    Outcome { id: Uuid },

    #[at("/admin")]
    Overview,
    #[at("/admin/hospitals")]
    Hospitals,
    #[at("/admin/certificates")]
    Certificates,
    #[at("/admin/audit")]
    Audit,

    #[not_found]
    #[at("/not-found")]
    NotFound,
}

impl Route {
    /// All that a role's menu can hold. The first entry is its home.
    fn portal(role: Role) -> &'static [(Self, &'static str)] {
        match role {
            Role::Hospital => &[
                (Self::Models, "Pathways"),
                (Self::Inbox, "Inbox"),
                (Self::Invitations, "Invitations"),
                (Self::Requests, "Requests"),
                (Self::Patients, "Patients"),
                (Self::Staff, "Staff"),
            ],
            Role::Patient => &[
                (Self::MyServices, "My care"),
                (Self::Directory, "Find a service"),
                (Self::History, "Results"),
            ],
            Role::Admin => &[
                (Self::Overview, "Overview"),
                (Self::Hospitals, "Hospitals"),
                (Self::Certificates, "Certificates"),
                (Self::Audit, "Audit log"),
            ],
        }
    }

    pub(crate) fn menu(role: Role, staff: Option<StaffRole>) -> Vec<(Self, &'static str)> {
        Self::portal(role).iter().copied().filter(|(to, _)| to.admits(staff)).collect()
    }

    /// A clinician goes on from there to the first page of their menu.
    pub(crate) fn home(role: Role) -> Self {
        Self::portal(role)[0].0
    }

    /// Whether this page needs no role on a hospital's staff, or one that `staff` covers.
    pub(crate) fn admits(self, staff: Option<StaffRole>) -> bool {
        let work = match self.section() {
            Self::Models => StaffRole::Author,
            Self::Staff => StaffRole::Owner,
            _ if self.role() == Some(Role::Hospital) => StaffRole::Clinician,
            _ => return true,
        };
        staff.is_some_and(|role| role.covers(work))
    }

    /// The menu entry that this page comes under.
    pub(crate) fn section(self) -> Self {
        match self {
            Self::Draft { .. } => Self::Models,
            Self::SharedPatient { .. } => Self::Inbox,
            Self::Ask { .. } | Self::Diary { .. } => Self::MyServices,
            Self::Outcome { .. } => Self::History,
            other => other,
        }
    }

    /// The role whose portal this page is in.
    pub(crate) fn role(self) -> Option<Role> {
        let has_page =
            |role: &Role| Self::portal(*role).iter().any(|(to, _)| *to == self.section());
        [Role::Hospital, Role::Patient, Role::Admin].into_iter().find(has_page)
    }

    pub(crate) fn link(self, classes: &'static str, content: impl Into<Html>) -> Html {
        html! { <Link<Self> to={self} {classes}>{ content.into() }</Link<Self>> }
    }
}

/// A callback that goes to a page.
#[hook]
pub(crate) fn use_go() -> Callback<Route> {
    let navigator = use_navigator().expect("every page is inside the router");
    Callback::from(move |route| navigator.push(&route))
}
