-- Every bytea but a digest or a session's storage key is a ciphertext, a public key or a model's
-- public shape. Those that the CP encodes itself start with a format byte.

-- One row: the keys that everything here is encrypted under.
create table deployment (
    only_row    boolean primary key default true check (only_row),
    fingerprint text not null
);

create table accounts (
    id              uuid primary key,
    username        text not null unique,
    name            text not null,
    role            text not null check (role in ('patient', 'hospital', 'admin')),
    status          text not null check (status in ('waiting', 'active', 'declined')),
    password_digest bytea not null,
    password_vault  bytea not null,
    recovery_digest bytea not null,
    recovery_vault  bytea not null,
    created_at      timestamptz not null
);

create table sessions (
    id             uuid primary key,
    account        uuid not null references accounts on delete cascade,
    refresh_digest bytea not null unique,
    storage_key    bytea not null,
    expires_at     timestamptz not null
);
create index on sessions (account);

-- Kept by a digest of the username tried, whether or not there is such an account.
create table sign_in_attempts (
    digest    bytea primary key,
    attempts  integer not null,
    resets_at timestamptz not null
);

create table drafts (
    hospital uuid not null references accounts on delete cascade,
    id       uuid not null,
    revision integer not null,
    summary  bytea not null,
    content  bytea not null,
    saved_at timestamptz not null,
    primary key (hospital, id)
);

create table models (
    id       uuid primary key,
    hospital uuid not null references accounts on delete cascade,
    name     text not null,
    kind     text not null check (kind in ('pathway', 'pattern')),
    version  integer not null,
    retired  boolean not null default false
);
create index on models (hospital);

-- Apart from their version, because past results need them after it is gone.
create table card_sets (
    id    uuid primary key,
    cards bytea not null
);

create table model_versions (
    model           uuid not null references models on delete cascade,
    version         integer not null,
    shape           bytea not null,
    numbers         bytea not null,
    -- The path set and each server's sealed share.
    converted       bytea not null,
    paths           integer,
    card_set        uuid not null references card_sets,
    form            bytea not null,
    source          bytea not null,
    idempotency_key uuid not null,
    request_digest  bytea not null,
    published_at    timestamptz not null,
    primary key (model, version)
);
create index on model_versions (card_set);

create table requests (
    id            uuid primary key,
    patient       uuid not null references accounts on delete cascade,
    model         uuid not null references models on delete cascade,
    status        text not null
                  check (status in ('waiting', 'approved', 'certified', 'declined', 'ended')),
    result_key    bytea not null,
    form_grant    bytea,
    not_before    timestamptz,
    expires       timestamptz,
    quota         integer,
    -- The newest certificate. Any other of this request has been renewed.
    certificate   uuid,
    created_at    timestamptz not null
);
create index on requests (patient);
create index on requests (model);
create unique index one_open_request on requests (patient, model)
    where status in ('waiting', 'approved', 'certified');

create table certificates (
    number     uuid primary key,
    request    uuid not null references requests on delete cascade,
    token      text not null,
    not_before timestamptz not null,
    expires    timestamptz not null,
    quota      integer not null,
    -- Queries that ended with a result. One under way holds its place only by being queued or
    -- running, so there is no refund to forget when it fails, is cancelled or is deleted.
    answered   integer not null default 0 check (answered <= quota),
    revoked    boolean not null default false,
    reason     text,
    issued_at  timestamptz not null
);
create index on certificates (request);

-- A query belongs to its patient alone: it copies what it needs to outlive its certificate,
-- its model and its hospital.
create table queries (
    id             uuid primary key,
    patient        uuid not null references accounts on delete cascade,
    certificate    uuid not null,
    model          uuid not null,
    version        integer not null,
    kind           text not null,
    service        text not null,
    hospital       text not null,
    card_set       uuid not null references card_sets,
    request        uuid not null,
    input          bytea not null,
    -- The Paillier ciphertexts, dropped when the query ends.
    numbers        bytea,
    request_digest bytea not null,
    status         text not null
                   check (status in ('queued', 'running', 'done', 'failed', 'cancelled')),
    revision       integer not null default 0,
    attempts       integer not null default 0,
    round          integer not null default 0,
    rounds         integer not null default 0,
    result         bytea check ((result is not null) = (status = 'done')),
    failure        jsonb check ((failure is not null) = (status = 'failed')),
    stats          jsonb,
    submitted_at   timestamptz not null,
    ended_at       timestamptz check ((ended_at is null) = (status in ('queued', 'running')))
);
create index on queries (patient, submitted_at);
create index on queries (submitted_at);
create index on queries (ended_at);
create index on queries (card_set);
create index open_queries on queries (certificate) where ended_at is null;

-- Wakes long polls, and the worker of a query that was cancelled or deleted.
create function announce_query() returns trigger language plpgsql as $$
begin
    perform pg_notify('pmed_query', old.id::text);
    if tg_op = 'DELETE' then
        return old;
    end if;
    if old.ended_at is not null then
        raise exception 'a query ends only once';
    end if;
    new.revision := old.revision + 1;
    return new;
end $$;
create trigger announce before update or delete on queries
    for each row execute function announce_query();

-- Ids only, so that deleting an account leaves no name behind.
create table audit_log (
    id         bigint generated always as identity primary key,
    at         timestamptz not null,
    action     text not null,
    actor      uuid,
    actor_role text,
    subject    uuid not null
);

create function refuse_change() returns trigger language plpgsql as $$
begin
    raise exception 'the audit log is append-only';
end $$;
create trigger append_only before update or delete or truncate on audit_log
    for each statement execute function refuse_change();
