-- A patient's choice to share a service's results. Devices act only on the sealed copy.
create table sharing (
    request   uuid primary key references requests on delete cascade,
    is_on     boolean not null,
    sealed    bytea not null,
    chosen_at timestamptz not null
);

-- One for each query made while its patient was sharing. It is empty until the patient's device
-- forwards the result, so the inbox can show what has not come.
create table shares (
    query      uuid primary key references queries on delete cascade,
    request    uuid not null references sharing on delete cascade,
    inbox_key  bytea,
    head       bytea,
    body       bytea,
    arrived_at timestamptz,
    -- Whether someone has dealt with it as it is now, and who last did.
    is_read    boolean not null default false,
    read_by    uuid references accounts on delete set null,
    -- Rises when the share comes, and with each note.
    revision   integer not null default 0,
    check (num_nulls(inbox_key, head, body, arrived_at) in (0, 4))
);
-- Ciphertext does not compress, and lists read no body.
alter table shares alter column body set storage external;
create index on shares (request);
create index on shares (read_by) where read_by is not null;

create table care_notes (
    query       uuid not null references shares on delete cascade,
    id          uuid not null,
    position    bigint generated always as identity,
    had_arrived boolean not null,
    inbox_key   bytea not null,
    sealed      bytea not null,
    primary key (query, id)
);

-- A trigger, so that what an older CP accepts during an upgrade is expected too.
create function expect_share() returns trigger language plpgsql as $$
begin
    insert into shares (query, request)
    select new.id, request from sharing where request = new.request and is_on;
    return null;
end $$;
create trigger expect_share after insert on queries for each row execute function expect_share();
