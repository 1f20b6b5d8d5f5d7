-- A member of staff has a hospital's role, and an employer. Their own status is 'declined', so
-- that a CP of 0.1.0, which takes them for a hospital, lets them publish nothing.
alter table accounts add column employer uuid references accounts on delete cascade;
create index on accounts (employer) where employer is not null;

-- The owner's sealed list of the staff and the keys, and the inbox key that patients seal to.
create table rosters (
    hospital  uuid primary key references accounts on delete cascade,
    revision  integer not null,
    sealed    bytea not null,
    inbox_key jsonb not null
);

-- A place on the staff. It begins as an invitation, which is dropped once it is accepted.
create table posts (
    id         uuid primary key,
    hospital   uuid not null references rosters on delete cascade,
    role       text not null check (role in ('author', 'clinician')),
    signer     bytea not null,
    invitation bytea,
    expires    timestamptz not null,
    -- The hospital's keys, wrapped for whoever holds the post.
    keys       bytea
);
create index on posts (hospital);

create table members (
    account    uuid primary key references accounts on delete cascade,
    post       uuid not null unique references posts on delete cascade,
    acceptance jsonb not null,
    joined_at  timestamptz not null
);

alter table audit_log add column hospital uuid, add column staff_role text;

create table two_step (
    account      uuid primary key references accounts on delete cascade,
    -- Sealed under the CP's own key.
    secret       bytea not null,
    -- The time step of the last code that was taken. Null until the first, which turns it on.
    last_step    bigint,
    backup_codes bytea[] not null default '{}'
);

-- Such a session ends a week after its last use, not after its first.
alter table sessions add column unattended boolean not null default false;
