-- Bound records, and keys that someone other than the CP vouches for.

-- The CSP's key, signed by the KGC. A newer ceremony puts it in the CP's key file instead.
alter table deployment add column binding jsonb;

create table hospital_keys (
    hospital uuid primary key references accounts on delete cascade,
    key      jsonb not null
);

-- A bound version's form and signature. Its `form` is then the copy for 0.1.0's clients, or empty.
alter table model_versions add column signed jsonb;
-- A bound query's pad, sealed to the CSP. It is dropped with the numbers.
alter table queries add column envelope bytea;

alter table requests
    -- Whether the patient's program can open a sealed grant.
    add column binds        boolean not null default false,
    add column sealed_grant bytea,
    -- The hospital's signed word for the terms.
    add column mandate      jsonb,
    -- Certificates issued since then share the terms' quota.
    add column terms_set_at timestamptz,
    add column renewal      text check (renewal in ('asked', 'approved'));
create index issuable on requests (terms_set_at) where status = 'approved' or renewal = 'approved';

create table invitations (
    id         uuid primary key,
    model      uuid not null references models on delete cascade,
    label      text,
    offer      jsonb not null,
    signature  jsonb not null,
    -- Dropped once it is used or cancelled, so that a link found later opens nothing.
    keys       bytea,
    -- The one that it made. Its label may name the patient, so it goes when they do.
    request    uuid references requests on delete cascade,
    expires    timestamptz not null,
    created_at timestamptz not null
);
create index on invitations (model);
create index on invitations (request);
