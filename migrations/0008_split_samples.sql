-- The CP's share of a long DNA sample, sealed under the CP's own key until the query ends.
alter table queries add column share bytea;
