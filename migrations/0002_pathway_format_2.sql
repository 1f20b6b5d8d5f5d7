-- The pathway format that a client must know. Patterns count as format 1.
alter table model_versions add column format smallint not null default 1;
alter table queries add column format smallint not null default 1;

-- The hospital's own sealed copies of replaced versions, so that it can restore one.
create table earlier_versions (
    model        uuid not null references models on delete cascade,
    version      integer not null,
    format       smallint not null,
    source       bytea not null,
    published_at timestamptz not null,
    primary key (model, version)
);

insert into earlier_versions
select v.model, v.version, v.format, v.source, v.published_at
from model_versions v join models m on m.id = v.model and m.version > v.version;
