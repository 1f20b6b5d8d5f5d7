-- A diary outlasts its certificates, its model and the hospital, so it refers to none of them.
create table diaries (
    patient  uuid not null references accounts on delete cascade,
    model    uuid not null,
    service  text not null,
    revision integer not null,
    content  bytea not null,
    saved_at timestamptz not null,
    primary key (patient, model)
);
-- Ciphertext does not compress.
alter table diaries alter content set storage external;
