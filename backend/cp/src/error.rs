use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use pmed_api::sealed::SealingError;
use pmed_api::{Code, Problem};
use pmed_model::InputError;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// For the caller to read.
    #[error("{}", .problem.detail)]
    Refused { problem: Problem, retry_after_seconds: Option<u64> },
    #[error("database: {0}")]
    Database(#[from] sqlx::Error),
    #[error("{0:#}")]
    Internal(#[from] anyhow::Error),
}

impl Error {
    pub(crate) fn new(code: Code, detail: impl Into<String>) -> Self {
        Problem::new(code, detail).into()
    }

    /// Also the answer for another user's record, so that its existence is not confirmed.
    pub(crate) fn not_found(what: &str) -> Self {
        Self::new(Code::NotFound, format!("there is no such {what}"))
    }

    pub(crate) fn signed_out() -> Self {
        Self::new(Code::SignedOut, "you are not signed in, or the session has ended; sign in again")
    }

    pub(crate) fn too_many(detail: String, retry_after_seconds: Option<u64>) -> Self {
        Self::Refused { problem: Problem::new(Code::TooMany, detail), retry_after_seconds }
    }

    pub(crate) fn internal(error: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::Internal(error.into())
    }

    /// What the caller is told. The cause of a failure of ours goes only to the log.
    pub(crate) fn problem(&self) -> Problem {
        let (code, detail) = match self {
            Self::Refused { problem, .. } => return problem.clone(),
            Self::Database(error) if lost_a_race(error) => {
                (Code::Conflict, "something that this depends on changed meanwhile; try again")
            }
            Self::Database(error) if sql_state_starts(error, &["25006"]) => {
                (Code::Unavailable, "the database is read-only for now; try again shortly")
            }
            // A lock, a statement or a transaction took longer than it may.
            Self::Database(error) if sql_state_starts(error, &["55P03", "57014", "25P03"]) => {
                (Code::Unavailable, "the database is busy; try again shortly")
            }
            Self::Database(error) if is_outage(error) => {
                (Code::Unavailable, "the database cannot be reached; try again shortly")
            }
            _ => (Code::Internal, "the server failed; its log has the cause"),
        };
        tracing::error!(error = %self, "could not do what was asked");
        Problem::new(code, detail)
    }
}

fn sql_state_starts(error: &sqlx::Error, prefixes: &[&str]) -> bool {
    let state = error.as_database_error().and_then(|error| error.code());
    state.is_some_and(|state| prefixes.iter().any(|prefix| state.starts_with(prefix)))
}

/// A foreign key or unique violation, or a deadlock.
fn lost_a_race(error: &sqlx::Error) -> bool {
    sql_state_starts(error, &["23503", "23505", "40"])
}

fn is_outage(error: &sqlx::Error) -> bool {
    use sqlx::Error::{Io, PoolClosed, PoolTimedOut, Protocol, Tls};
    matches!(error, Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed)
        || sql_state_starts(error, &["08", "53", "57"])
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self::Refused { problem, retry_after_seconds: None }
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::new(Code::Invalid, error.to_string())
    }
}

impl From<SealingError> for Error {
    fn from(error: SealingError) -> Self {
        Self::new(Code::Invalid, error.to_string())
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let mut response = pmed_server::problem::response(self.problem());
        let status = response.status();
        let headers = response.headers_mut();
        if let Self::Refused { retry_after_seconds: Some(seconds), .. } = self {
            headers.insert(header::RETRY_AFTER, seconds.max(1).into());
        }
        if status == StatusCode::UNAUTHORIZED {
            headers.insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}

/// Keeps CPU work from holding up other requests.
pub(crate) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(Error::internal)
}
