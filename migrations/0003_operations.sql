-- The open queries are themselves the queue.

-- A query's place in the queue. Each of the patient's open queries puts it 30 seconds further
-- back, so it lets other patients' first queries pass, but not for ever.
alter table queries add column turn_at timestamptz not null default now();
create index queue on queries (turn_at, submitted_at) where ended_at is null;
create index open_by_patient on queries (patient) where ended_at is null;

-- A trigger, so that what a CP of 0.1.0 accepts during an upgrade is queued too.
create function queue_query() returns trigger language plpgsql as $$
begin
    new.turn_at := clock_timestamp() + interval '30 seconds'
        * (select count(*) from queries where patient = new.patient and ended_at is null);
    perform pg_notify('pmed_queue', '');
    return new;
end $$;
create trigger queue before insert on queries for each row execute function queue_query();

-- A worker's hold on one of a patient's queries. The key makes them run one at a time. A claim
-- that is not renewed lapses by itself, so nothing has to be unlocked after a fault.
create table claims (
    patient    uuid primary key,
    id         uuid not null,
    held_until timestamptz not null
);

create table workers (
    id      uuid primary key,
    seen_at timestamptz not null
);

-- Devices that have signed in to an account. Each has password attempts of its own.
create table devices (
    account uuid not null references accounts on delete cascade,
    digest  bytea not null,
    used_at timestamptz not null,
    primary key (account, digest)
);

-- The web app's last few builds, so that every replica can serve a page that another handed out.
create table web_builds (
    version   text primary key,
    shared_at timestamptz not null
);
create table web_files (
    version text not null references web_builds on delete cascade,
    name    text not null,
    sealed  bytea not null,
    primary key (version, name)
);

-- So that nothing that is asked often reads every account or request.
create index staff on accounts (role) where role <> 'patient';
create index pending_requests on requests (status) where status in ('waiting', 'approved');
